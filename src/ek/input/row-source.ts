// Draws a call's rows from an array, an iterable or a stream. What is all there at the call is taken then.

import { describe, invalidArgument } from '../../errors.js';
import type { PieceData } from '../column/piece.js';
import { Intake, type PieceConsumer } from './intake.js';
import type { RowEncoder } from './row-encoder.js';

export type Rows<R> = Iterable<R> | AsyncIterable<R>;

/** Delivers a call's rows to its writer. */
export type RowSource = (consumer: PieceConsumer) => Promise<void>;

function asArray(items: unknown): readonly unknown[] | undefined {
  return Array.isArray(items) ? items : items instanceof Set ? [...items] : undefined;
}

function takenSource(intake: Intake): RowSource {
  return (consumer) => {
    consumer.expect?.(intake.rowCount);
    return intake.finish(consumer);
  };
}

/** Each item is taken as it comes, since an iterator may hand out the same object again. */
function drawnSource(encoder: RowEncoder, items: Rows<unknown>, kind: 'rows' | 'batches'): RowSource {
  return async (consumer) => {
    const intake = new Intake(encoder);
    const take = (item: unknown): boolean => {
      consumer.checkOpen();
      if (kind === 'rows') intake.addRow(item);
      else intake.addBatch(item);
      return intake.isDue;
    };
    const isObject = typeof items === 'object' && items !== null;
    if (isObject && Symbol.asyncIterator in items) {
      for await (const item of items) if (take(item)) await intake.deliver(consumer);
    } else if (isObject && Symbol.iterator in items) {
      for (const item of items) if (take(item)) await intake.deliver(consumer);
    } else {
      throw invalidArgument(`expected an array, iterable or stream of ${kind}, not ${describe(items)}`, encoder.where);
    }
    await intake.finish(consumer);
  };
}

export function rowSource(encoder: RowEncoder, rows: Rows<unknown>): RowSource {
  const all = asArray(rows);
  if (!all) return drawnSource(encoder, rows, 'rows');
  const intake = new Intake(encoder);
  intake.addRows(all);
  return takenSource(intake);
}

export function batchSource(encoder: RowEncoder, batches: Rows<unknown>): RowSource {
  const all = asArray(batches);
  if (!all) return drawnSource(encoder, batches, 'batches');
  const intake = new Intake(encoder);
  for (const batch of all) intake.addBatch(batch);
  return takenSource(intake);
}

export function pieceSource(encoder: RowEncoder, pieces: Rows<PieceData>, rowCount?: number): RowSource {
  return async (consumer) => {
    const intake = new Intake(encoder);
    if (rowCount !== undefined) consumer.expect?.(rowCount);
    for await (const piece of pieces) await intake.passPiece(piece, consumer);
    await intake.finish(consumer);
  };
}

/** For a stream, whose rows are in `intake` by the time that their group comes. */
export function streamSource(intake: Intake, groups: AsyncIterable<unknown[]>): RowSource {
  return async (consumer) => {
    for await (const _ of groups) {
      consumer.checkOpen();
      if (intake.isDue) await intake.deliver(consumer);
    }
    await intake.finish(consumer);
  };
}
