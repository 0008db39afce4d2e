// Direct access to the words of a closed, little-endian file, written from the format notes without the engine.

export class RawFile {
  constructor(bytes) {
    this.bytes = Buffer.from(bytes);
    this.directory = (1 + this.bytes.readInt32LE(68) + this.bytes.readInt32LE(76)) * 1024;
    const [chars, doubles, ints] = [3, 5, 7].map((word) => this.bytes.readInt32LE(this.directory + 4 * word));
    this.chars = this.directory + 1024;
    this.doubles = this.chars + Math.ceil(chars / 1024) * 1024;
    this.ints = this.doubles + Math.ceil(doubles / 128) * 1024;
    this.end = this.ints + Math.ceil(ints / 256) * 1024;
  }

  int(address) {
    return this.bytes.readInt32LE(this.ints + 4 * (address - 1));
  }

  setInt(address, value) {
    this.bytes.writeInt32LE(value, this.ints + 4 * (address - 1));
    return this;
  }

  setDouble(address, value) {
    this.bytes.writeDoubleLE(value, this.doubles + 8 * (address - 1));
    return this;
  }

  setChars(address, bytes) {
    this.bytes.set(Buffer.from(bytes), this.chars + address - 1);
    return this;
  }

  /** The address of a word of an integer page. Both count from 1. */
  word(page, word) {
    return 256 * page + word;
  }

  /** The address of a word of a segment's descriptor, in a file of few segments. */
  segmentWord(segment, word) {
    return this.word(this.int(this.word(2, 173 + segment)), word);
  }

  columnWord(segment, column, word) {
    return this.segmentWord(segment, 24 + 11 * column + word);
  }

  /** The address of a row's pointer to an entry, in a segment of up to 82 rows. */
  entryWord(segment, row, column) {
    return this.int(this.word(this.int(this.segmentWord(segment, 7)), 173 + row)) + 3 + column;
  }

  /** The same file as a big-endian machine writes it. */
  bigEndian() {
    const bytes = Buffer.from(this.bytes);
    bytes.subarray(68, 84).swap32();
    bytes.write('BIG-IEEE', 84, 'latin1');
    bytes.subarray(this.directory, this.chars).swap32();
    bytes.subarray(this.doubles, this.ints).swap64();
    bytes.subarray(this.ints).swap32();
    return bytes;
  }
}
