package io.kernelpool.core.setting;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * One pool setting, declared once. Its key in the settings file, its flag, its variable and its
 * help all follow from the declaration.
 */
public final class Setting<T> {
  private static final AtomicInteger DECLARED = new AtomicInteger();

  private final int number = DECLARED.getAndIncrement();
  private final Draft<T> declared;
  private final T defaultValue;
  private final String defaultText;
  private final String flag;

  /** Refuses a value that is out of range, and otherwise returns it in its usual form. */
  @FunctionalInterface
  public interface Check<T> {
    T apply(String key, T value);
  }

  /** One class's settings, in the order of their declarations. */
  public static final class Catalogue {
    private final List<Setting<?>> settings = new ArrayList<>();

    /** {@code label} stands for the value in the help. */
    public <T> Draft<T> declare(
        String key, String label, String help, Function<SettingText, T> parser) {
      return new Draft<>(this, key, label, help, parser, (name, value) -> value);
    }

    public List<Setting<?>> all() {
      return List.copyOf(settings);
    }
  }

  /** A declaration, which its default ends. */
  public record Draft<T>(
      Catalogue catalogue,
      String key,
      String label,
      String help,
      Function<SettingText, T> parser,
      Check<T> check) {
    public Draft<T> checkedBy(Check<T> other) {
      return new Draft<>(catalogue, key, label, help, parser, other);
    }

    /** A default that users could write. */
    public Setting<T> byDefault(String text) {
      return byDefault(check.apply(key, parser.apply(SettingText.plain(key, text))), text);
    }

    /** A default that the help describes in words. */
    public Setting<T> byDefault(T value, String words) {
      Setting<T> setting = new Setting<>(this, value, words);
      catalogue.settings.add(setting);
      return setting;
    }
  }

  private Setting(Draft<T> declared, T defaultValue, String defaultText) {
    this.declared = declared;
    this.defaultValue = defaultValue;
    this.defaultText = defaultText;
    flag = "--" + declared.key.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
  }

  /** Its place among all settings, from 0. It may differ from one run to the next. */
  public int number() {
    return number;
  }

  /** As in the settings file: {@code minHistory}. */
  public String key() {
    return declared.key;
  }

  /** As on the command line: {@code --min-history}. */
  public String flag() {
    return flag;
  }

  public String label() {
    return declared.label;
  }

  public String help() {
    return declared.help + " Default: " + defaultText + ".";
  }

  public T defaultValue() {
    return defaultValue;
  }

  public T parse(SettingText text) {
    return declared.parser.apply(text);
  }

  public T checked(T value) {
    return declared.check.apply(key(), value);
  }
}
