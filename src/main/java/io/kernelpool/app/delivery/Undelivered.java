package io.kernelpool.app.delivery;

/** A destination did not take what was sent. It has no cause, since one might quote the URL. */
final class Undelivered extends Exception {
  private static final long serialVersionUID = 1L;

  private final boolean refusesContent;

  Undelivered(String why) {
    this(why, false);
  }

  Undelivered(String why, boolean refusesContent) {
    super(why, null, false, false);
    this.refusesContent = refusesContent;
  }

  /** Whether it objects to what was sent, so that waiting won't help. */
  boolean refusesContent() {
    return refusesContent;
  }
}
