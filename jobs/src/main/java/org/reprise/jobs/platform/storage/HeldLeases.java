package org.reprise.jobs.platform.storage;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The leases that a writer holds. A task gets those of the moment when its stage began. */
public final class HeldLeases implements Serializable {
  private static final long serialVersionUID = 1L;

  private final CopyOnWriteArrayList<Claim> held = new CopyOnWriteArrayList<>();

  HeldLeases() {}

  void add(Claim claim) {
    held.add(claim);
  }

  void remove(Claim claim) {
    held.remove(claim);
  }

  void require(Storage storage, Location changed) {
    held.stream().filter(claim -> claim.covers(changed)).forEach(claim -> claim.require(storage));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HeldLeases leases && tokens().equals(leases.tokens());
  }

  @Override
  public int hashCode() {
    return tokens().hashCode();
  }

  private List<String> tokens() {
    return held.stream().map(Claim::token).toList();
  }
}
