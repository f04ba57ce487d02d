package io.kernelpool.files.reading;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** A file can't be read. The message names the place, the cause and, if there is one, the fix. */
public final class SourceException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean usage;

  private final boolean empty;

  private SourceException(String message, boolean usage, boolean empty) {
    super(message);
    this.empty = empty;
    this.usage = usage;
  }

  /** The file itself needs mending. */
  public static SourceException broken(Object place, String cause) {
    return new SourceException(place + ": " + cause, false, false);
  }

  /** Another flag or path would settle it. */
  public static SourceException usage(Object place, String cause) {
    return new SourceException(place + ": " + cause, true, false);
  }

  public static SourceException unreadable(Object place, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return usage(place, "no such file or folder");
    }
    return broken(
        place,
        cause instanceof AccessDeniedException
            ? "permission denied"
            : "can't be read: " + cause.getMessage());
  }

  /** It holds no data, which among many files need not stop the reading. */
  public static SourceException empty(Object place, String cause) {
    return new SourceException(place + ": " + cause, false, true);
  }

  public boolean isEmpty() {
    return empty;
  }

  public boolean isUsage() {
    return usage;
  }
}
