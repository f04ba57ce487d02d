package io.kernelpool.delivery;

/** A destination did not take what was sent. It has no cause, since one might quote the URL. */
final class Undelivered extends Exception {
  private static final long serialVersionUID = 1L;

  Undelivered(String why) {
    super(why, null, false, false);
  }
}
