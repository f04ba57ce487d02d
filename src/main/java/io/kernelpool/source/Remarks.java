package io.kernelpool.source;

import io.kernelpool.event.Rejected;

/** What a reader has to say besides events. */
public interface Remarks {
  void rejected(Rejected rejected);

  /** Something that was skipped or assumed. */
  void notice(String message);
}
