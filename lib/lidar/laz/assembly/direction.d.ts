/**
 * Set by the build, which compiles this source twice: once as the decoder, once as the encoder.
 * Each layer's prediction is thus written once. A coding step takes the value that the record
 * holds and returns the true one: the encoder writes what it was given, the decoder ignores it.
 */
declare const ENCODING: bool;
