package io.kernelpool.pool.scheme.skill;

import io.kernelpool.core.bytes.Codec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The members that a track has seen lately.
 *
 * @param missed how many rounds in a row each has missed, the most recently seen first
 * @param rounds how many the track has settled, up to a limit
 */
public record Attendance(Map<String, Integer> missed, int rounds) {
  public static final Attendance NONE = new Attendance(Map.of(), 0);

  public static final Codec<Attendance> CODEC =
      new Codec<>(
          (out, attendance) -> out.putMap(Codec.INT, attendance.missed).putInt(attendance.rounds),
          in -> new Attendance(in.getMap(Codec.INT), in.getInt()));

  /** From trials: after this many missed rounds, a member has left. */
  private static final int LONGEST_ABSENCE = 100;

  public Attendance after(List<String> present) {
    Map<String, Integer> next = new LinkedHashMap<>();
    present.forEach(member -> next.put(member, 0));
    missed.forEach(
        (member, absence) -> {
          if (absence < LONGEST_ABSENCE && next.size() < Standings.MOST_MEMBERS) {
            next.putIfAbsent(member, absence + 1);
          }
        });
    return new Attendance(next, Math.min(rounds + 1, LONGEST_ABSENCE));
  }
}
