package org.reprise.jobs.platform.storage;

import java.io.Serializable;
import java.util.concurrent.CopyOnWriteArrayList;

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
}
