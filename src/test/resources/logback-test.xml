<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>%level %logger{0}: %msg%n</pattern></encoder>
  </appender>
  <logger name="io.kernelpool" level="WARN"/>
  <root level="OFF"><appender-ref ref="stderr"/></root>
</configuration>
