package io.kernelpool.files.sort;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers distinct values in order of first appearance, so that a spilled row can be small. */
public final class Numbered<T> {
  private final Map<T, Integer> numbers = new HashMap<>();
  private final List<T> values = new ArrayList<>();

  public int numberOf(T value) {
    Integer number = numbers.get(value);
    if (number == null) {
      number = values.size();
      numbers.put(value, number);
      values.add(value);
    }
    return number;
  }

  public T get(int number) {
    return values.get(number);
  }

  public List<T> values() {
    return Collections.unmodifiableList(values);
  }
}
