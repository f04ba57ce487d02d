package io.kernelpool.core.math;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** For short lists on a hot path, where setting up a stream costs more than the work. */
public final class Lists {
  private Lists() {}

  public static <A, B> List<B> map(List<A> items, Function<? super A, ? extends B> convert) {
    List<B> converted = new ArrayList<>(items.size());
    for (int i = 0; i < items.size(); i++) {
      converted.add(convert.apply(items.get(i)));
    }
    return converted;
  }

  public static <A> List<A> filter(Collection<A> items, Predicate<? super A> wanted) {
    List<A> kept = new ArrayList<>();
    for (A item : items) {
      if (wanted.test(item)) {
        kept.add(item);
      }
    }
    return kept;
  }

  public static <A> double[] toDoubles(List<A> items, ToDoubleFunction<? super A> figure) {
    double[] figures = new double[items.size()];
    for (int i = 0; i < figures.length; i++) {
      figures[i] = figure.applyAsDouble(items.get(i));
    }
    return figures;
  }

  public static <A> boolean all(List<A> items, Predicate<? super A> test) {
    for (int i = 0; i < items.size(); i++) {
      if (!test.test(items.get(i))) {
        return false;
      }
    }
    return true;
  }

  public static <A> boolean any(List<A> items, Predicate<? super A> test) {
    return !all(items, item -> !test.test(item));
  }

  /** The items whose flag is as wanted. */
  public static <A> List<A> flagged(List<A> items, boolean[] flags, boolean wanted) {
    List<A> kept = new ArrayList<>();
    for (int i = 0; i < flags.length; i++) {
      if (flags[i] == wanted) {
        kept.add(items.get(i));
      }
    }
    return kept;
  }

  /** A copy with one more item at the end. */
  public static <A> List<A> with(List<A> items, A last) {
    List<A> longer = new ArrayList<>(items);
    longer.add(last);
    return longer;
  }
}
