package io.kernelpool.engine.state;

import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** Who reported in a track's latest rounds. It follows forecasts alone, never outcomes. */
public record Roster(List<Reporters> rounds) {
  public static final Roster EMPTY = new Roster(List.of());

  /** A member is expected if it was in one of this many rounds before. */
  public static final int MEMORY = 3;

  /** The members seen for one target. */
  public record Reporters(String target, List<String> members) {}

  /** The members of the last three rounds other than this target's, sorted. */
  public List<String> expectedAt(String target) {
    List<Reporters> others = Lists.filter(rounds, round -> !round.target.equals(target));
    SortedSet<String> expected = new TreeSet<>();
    others
        .subList(Math.max(0, others.size() - MEMORY), others.size())
        .forEach(round -> expected.addAll(round.members));
    return List.copyOf(expected);
  }

  public Roster without(String member) {
    return new Roster(
        Lists.map(
            rounds,
            round ->
                new Reporters(
                    round.target, Lists.filter(round.members, name -> !name.equals(member)))));
  }

  public Roster with(String target, String member) {
    List<Reporters> next = new ArrayList<>(rounds);
    for (int i = 0; i < next.size(); i++) {
      Reporters round = next.get(i);
      if (round.target.equals(target)) {
        if (round.members.contains(member) || round.members.size() >= Limits.MEMBERS) {
          return this;
        }
        List<String> members = new ArrayList<>(round.members);
        members.add(member);
        next.set(i, new Reporters(target, members));
        return new Roster(next);
      }
    }
    next.add(new Reporters(target, List.of(member)));
    return new Roster(
        List.copyOf(next.subList(Math.max(0, next.size() - MEMORY - 1), next.size())));
  }
}
