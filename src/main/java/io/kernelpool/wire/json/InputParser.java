package io.kernelpool.wire.json;

import static io.kernelpool.wire.json.Fields.present;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Extremes;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Quote;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Rejected;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Parses one event. It reads on past a bad field, so that the rejection can carry the address. */
public final class InputParser {
  private final Fields in;
  private @Nullable InputKind kind;
  private final List<String> seen = new ArrayList<>();
  private final Map<String, RefusedException> refusals = new LinkedHashMap<>();
  private @Nullable Long issuedAt;
  private @Nullable Long observedAt;
  private @Nullable Long at;
  private @Nullable String series;
  private @Nullable String target;
  private @Nullable String member;
  private @Nullable Integer horizon;
  private @Nullable Distribution distribution;
  private @Nullable Value value;
  private @Nullable Double rate;
  private @Nullable Double bid;
  private @Nullable Double ask;
  private double high;
  private double low;
  private boolean afterGap;

  /** A null kind is inferred from the fields. */
  public InputParser(JsonParser parser, @Nullable InputKind kind) {
    this.in = new Fields(parser);
    this.kind = kind;
  }

  public void readFields() throws IOException {
    JsonParser parser = in.parser();
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      throw Reason.MALFORMED.because("event", "must be a JSON object, or an Avro record");
    }
    JsonStreamContext top = parser.getParsingContext();
    for (String field = in.next(); field != null; field = in.next()) {
      try {
        read(field);
      } catch (RefusedException refusal) {
        refusals.put(field, refusal);
        while (parser.getParsingContext() != top) {
          parser.nextToken();
        }
      }
    }
    if (parser.nextToken() != null) {
      throw Reason.MALFORMED.because("event", "has more text after its closing brace");
    }
  }

  private void read(String field) throws IOException {
    switch (field) {
      case "series" -> series = in.name(field);
      case "target" -> target = Times.canonicalTarget(in.name(field));
      case "member" -> member = in.name(field);
      case "horizon" -> horizon = in.integer(field);
      case "issuedAt" -> issuedAt = in.time(field);
      case "observedAt" -> observedAt = in.time(field);
      case "at" -> at = in.time(field);
      case "distribution" -> distribution = DistributionParser.parse(in.parser());
      case "value" -> value = readValue();
      case "rate" -> rate = in.number(field);
      case "bid" -> bid = in.number(field);
      case "ask" -> ask = in.number(field);
      case "high" -> high = in.number(field);
      case "low" -> low = in.number(field);
      case "afterGap" -> {
        afterGap = in.at(JsonToken.VALUE_TRUE);
        in.require(afterGap ? JsonToken.VALUE_TRUE : JsonToken.VALUE_FALSE, field, "true or false");
      }
      default -> {
        in.parser().skipChildren();
        return;
      }
    }
    seen.add(field);
  }

  private Value readValue() throws IOException {
    if (in.parser().currentToken().isBoolean()) {
      return new Value.Label(in.parser().getText());
    }
    if (in.at(JsonToken.VALUE_STRING)) {
      return new Value.Label(in.name("value"));
    }
    return in.at(JsonToken.START_ARRAY)
        ? Value.Vector.of(in.numbers("value"))
        : new Value.Scalar(in.number("value"));
  }

  InputKind kind() {
    if (kind == null) {
      if (has("distribution") || ((has("member") || has("issuedAt")) && !has("observedAt"))) {
        kind = InputKind.FORECASTS;
      } else {
        boolean priced = has("rate") || has("at") || has("bid") || has("ask");
        kind = priced && !has("value") ? InputKind.RATES : InputKind.OUTCOMES;
      }
    }
    return kind;
  }

  private boolean has(String field) {
    return seen.contains(field) || refusals.containsKey(field);
  }

  /** A bad field that belongs to another kind of event is an unknown field, and is ignored. */
  public Input build(
      Origin origin, ToLongFunction<InputKind> missingTime, Predicate<String> screened) {
    return switch (kind()) {
      case FORECASTS -> {
        check("series", "target", "horizon", "member", "issuedAt", "distribution");
        yield new Forecast(
            present("series", series),
            present("target", target),
            requireNonNullElse(horizon, 1),
            present("member", member),
            time(issuedAt, missingTime),
            issuedAt != null,
            present("distribution", distribution),
            origin);
      }
      case OUTCOMES -> {
        check("series", "target", "horizon", "observedAt", "value");
        yield new Outcome(
            present("series", series),
            present("target", target),
            horizon,
            time(observedAt, missingTime),
            present("value", value),
            origin);
      }
      case RATES -> withExtremes(price(origin, missingTime, screened));
    };
  }

  /** A rate counts before a quote, unless it is the 0 that Avro's required field defaults to. */
  private Tick price(
      Origin origin, ToLongFunction<InputKind> missingTime, Predicate<String> screened) {
    check("series", "at", "rate", "afterGap");
    String name = present("series", series);
    if ((rate != null && rate != 0) || !(has("bid") || has("ask"))) {
      double price = present("rate", rate);
      Quote quote = quoteAround(price);
      boolean usable = quote != null && (!quote.isCrossed() || screened.test(name));
      return new Tick(
          name, time(at, missingTime), price, usable ? quote : null, null, afterGap, origin, null);
    }
    check("bid", "ask");
    Quote quote = new Quote(present("bid", bid), present("ask", ask));
    if (quote.isCrossed() && !screened.test(name)) {
      throw quote.crossing("");
    }
    Tick middle = Tick.ofQuote(name, time(at, missingTime), quote, origin);
    return afterGap ? middle.followingGap() : middle;
  }

  /** A feed writes 0 for what it does not know. */
  private Tick withExtremes(Tick tick) {
    check("high", "low");
    return high == 0 && low == 0
        ? tick
        : tick.reaching(
            new Extremes(
                high == 0 ? Math.max(low, tick.price()) : high,
                low == 0 ? Math.min(high, tick.price()) : low));
  }

  /** The quote, if a price is its middle: {@code send} gives all three. */
  private @Nullable Quote quoteAround(double price) {
    boolean sound = bid != null && ask != null && bid > 0 && ask > 0 && Double.isFinite(bid + ask);
    Quote quote = sound ? new Quote(requireNonNull(bid), requireNonNull(ask)) : null;
    return quote != null && quote.middle() == price ? quote : null;
  }

  private void check(String... fields) {
    for (String field : fields) {
      RefusedException refusal = refusals.get(field);
      if (refusal != null) {
        throw refusal;
      }
    }
  }

  private long time(@Nullable Long given, ToLongFunction<InputKind> missingTime) {
    return given != null ? given : missingTime.applyAsLong(kind());
  }

  public Rejected rejection(RefusedException refusal, byte[] bytes, Origin origin) {
    boolean defaulted =
        horizon == null && kind() == InputKind.FORECASTS && series != null && !has("horizon");
    return new Rejected(
        series,
        defaulted ? Integer.valueOf(1) : horizon,
        target,
        refusal.reason(),
        refusal.getMessage(),
        origin,
        new Rejected.Raw(bytes, kind()));
  }
}
