package io.kernelpool.source;

import io.kernelpool.event.Rejected;
import java.util.List;

/** What a reader has to say besides events. */
public interface Remarks {
  void rejected(Rejected rejected);

  /** Something that was skipped or assumed. */
  void notice(String message);

  /** How one file or hub was read, in a few lines. */
  default void account(List<String> lines) {}

  /** How far a step of the reading has come. */
  default void progress(String step, long done, long total) {}
}
