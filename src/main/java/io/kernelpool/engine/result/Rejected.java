package io.kernelpool.engine.result;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.text.Text;
import org.jspecify.annotations.Nullable;

/** An event that could not be used, with as much of its address as could be read. */
public record Rejected(
    @Nullable String series,
    @Nullable Integer horizon,
    @Nullable String target,
    Reason reason,
    String message,
    Origin origin,
    Payload payload)
    implements Result, Reading {

  private static final int LONGEST_MESSAGE = 600;

  /** What was refused. */
  public sealed interface Payload {}

  /** Bytes that never became an event, and the kind that they seemed meant as. */
  public record Raw(byte[] bytes, InputKind kind) implements Payload {}

  /** A part of a table that never became an event. */
  public record Cells(String text) implements Payload {}

  /** An event that did not fit its series. */
  public record Parsed(Input input) implements Payload {}

  public Rejected {
    // A message may quote a user's text, which can be megabytes long.
    message = Text.cut(message, LONGEST_MESSAGE);
  }

  public static Rejected of(Input input, RefusedException refusal) {
    Integer horizon = null;
    if (input instanceof Forecast forecast) {
      horizon = forecast.horizon();
    } else if (input instanceof Outcome outcome) {
      horizon = outcome.horizon();
    }
    String target = input instanceof Event event ? event.target() : null;
    return new Rejected(
        input.series(),
        horizon,
        target,
        refusal.reason(),
        refusal.getMessage(),
        input.origin(),
        new Parsed(input));
  }

  /** For input whose address is unknown. */
  public static Rejected of(Payload payload, Origin origin, RefusedException refusal) {
    return new Rejected(null, null, null, refusal.reason(), refusal.getMessage(), origin, payload);
  }

  @Override
  public ResultKind kind() {
    return ResultKind.REJECTED;
  }
}
