// Draws a call's rows from an array, an iterable or a stream. What is all there at the call is taken then.

import { describe, invalidArgument } from '../../errors.js';
import type { PieceData } from '../column/piece.js';
import { Intake, type PieceConsumer } from './intake.js';
import type { RowEncoder } from './row-encoder.js';

/** An array, an iterable or a stream. */
export type Rows<R> = Iterable<R> | AsyncIterable<R>;

/** Delivers a call's rows to its writer. */
export type RowSource = (consumer: PieceConsumer) => Promise<void>;

function asArray(items: unknown): readonly unknown[] | undefined {
  return Array.isArray(items) ? items : items instanceof Set ? [...items] : undefined;
}

/** Starts a call of a writer, which may draw on the source at once or later. */
type Append = (source: RowSource) => Promise<void>;

/** Has `fill` run before this returns. Its rows are held in memory only if the writer cannot take them at once. */
function appendTaken(
  encoder: RowEncoder,
  append: Append,
  fill: (intake: Intake) => void,
  count: number,
): Promise<void> {
  let intake: Intake | undefined;
  const take = (consumer?: PieceConsumer): Intake => {
    if (intake) return intake;
    intake = new Intake(encoder, consumer?.addNow);
    fill(intake);
    return intake;
  };
  const outcome = append((consumer) => {
    consumer.expect?.(count);
    return take(consumer).finish(consumer);
  });
  take();
  return outcome;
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

export function appendRows(encoder: RowEncoder, rows: Rows<unknown>, append: Append): Promise<void> {
  const all = asArray(rows);
  if (!all) return append(drawnSource(encoder, rows, 'rows'));
  return appendTaken(encoder, append, (intake) => intake.addRows(all), all.length);
}

export function appendBatches(encoder: RowEncoder, batches: Rows<unknown>, append: Append): Promise<void> {
  const all = asArray(batches);
  if (!all) return append(drawnSource(encoder, batches, 'batches'));
  const fill = (intake: Intake): void => {
    for (const batch of all) intake.addBatch(batch);
  };
  return appendTaken(encoder, append, fill, 0);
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
