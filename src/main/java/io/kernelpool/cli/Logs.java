package io.kernelpool.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sets up logging in code, so that the jar brings no logback.xml into a program that embeds it.
 * Libraries are silent unless asked: their failures reach the user as Kernelpool's own messages.
 */
final class Logs {
  private static final LoggerContext CONTEXT = (LoggerContext) LoggerFactory.getILoggerFactory();

  private Logs() {}

  static void quiet() {
    CONTEXT.reset();
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(CONTEXT);
    encoder.setPattern("%d{HH:mm:ss.SSS} %level %logger{0}: %msg%n");
    encoder.start();
    ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
    appender.setContext(CONTEXT);
    appender.setTarget("System.err");
    appender.setEncoder(encoder);
    appender.start();
    CONTEXT.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
    CONTEXT.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
    CONTEXT.getLogger("io.kernelpool").setLevel(Level.WARN);
  }

  static void showEverything() {
    CONTEXT.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.INFO);
    CONTEXT.getLogger("io.kernelpool").setLevel(Level.DEBUG);
  }
}
