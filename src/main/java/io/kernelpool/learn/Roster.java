package io.kernelpool.learn;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The members that a track has seen lately.
 *
 * @param missed how many rounds in a row each has missed, the most recently seen first
 * @param rounds how many the track has settled, up to a limit
 */
public record Roster(Map<String, Integer> missed, int rounds) {
  public static final Roster NONE = new Roster(Map.of(), 0);

  private static final Codec<Integer> COUNT = new Codec<>(ByteWriter::putInt, ByteReader::getInt);

  public static final Codec<Roster> CODEC =
      new Codec<>(
          (out, roster) -> out.putMap(COUNT, roster.missed).putInt(roster.rounds),
          in -> new Roster(in.getMap(COUNT), in.getInt()));

  /** After this many rounds, a member has left. */
  private static final int LONGEST_ABSENCE = 100;

  public Roster after(List<String> present) {
    Map<String, Integer> next = new LinkedHashMap<>();
    present.forEach(member -> next.put(member, 0));
    missed.forEach(
        (member, absence) -> {
          if (absence < LONGEST_ABSENCE && next.size() < Standings.MOST_MEMBERS) {
            next.putIfAbsent(member, absence + 1);
          }
        });
    return new Roster(next, Math.min(rounds + 1, LONGEST_ABSENCE));
  }
}
