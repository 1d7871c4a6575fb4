/** The 30 bytes with which every record of formats 6 to 8 begins. */
@unmanaged
export class Point {
  x: i32;
  y: i32;
  z: i32;
  intensity: u16;
  /** The return's number, and above it the number of returns. */
  returns: u8;
  /** Four class flags, the scanner channel, scan direction, edge of flight line. */
  flags: u8;
  classification: u8;
  userData: u8;
  scanAngle: i16;
  source: u16;

  /** The bits of the GPS time, which is not aligned as a field would be. */
  @inline get time(): i64 {
    return load<i64>(changetype<usize>(this), 22);
  }

  @inline set time(bits: i64) {
    store<i64>(changetype<usize>(this), bits, 22);
  }

  @inline get channel(): u32 {
    return (this.flags >> 4) & 3;
  }
}
