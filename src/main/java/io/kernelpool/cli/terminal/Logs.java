package io.kernelpool.cli.terminal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LogbackServiceProvider;
import ch.qos.logback.core.ConsoleAppender;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sets up logging in code, so that the jar brings no logback.xml into a program that embeds it, and
 * only when something first logs, which a backtest seldom does. Libraries are silent unless asked:
 * their failures reach the user as Kernelpool's own messages.
 */
public final class Logs {
  private Logs() {}

  /** Public, since SLF4J makes it by name. */
  public static final class Quiet extends LogbackServiceProvider {
    @Override
    public void initialize() {
      super.initialize();
      LoggerContext context = (LoggerContext) getLoggerFactory();
      context.reset();
      PatternLayoutEncoder encoder = new PatternLayoutEncoder();
      encoder.setContext(context);
      encoder.setPattern("%d{HH:mm:ss.SSS} %level %logger{0}: %msg%n");
      encoder.start();
      ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
      appender.setContext(context);
      appender.setTarget("System.err");
      appender.setEncoder(encoder);
      appender.start();
      context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
      context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
      context.getLogger("io.kernelpool").setLevel(Level.WARN);
    }
  }

  public static void quiet() {
    System.setProperty("slf4j.provider", Quiet.class.getName());
    System.setProperty("slf4j.internal.verbosity", "WARN");
  }

  public static void showEverything() {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.INFO);
    context.getLogger("io.kernelpool").setLevel(Level.DEBUG);
  }
}
