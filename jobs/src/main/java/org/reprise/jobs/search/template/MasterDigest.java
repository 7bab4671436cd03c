package org.reprise.jobs.search.template;

import java.io.Serializable;
import java.util.List;
import org.reprise.jobs.platform.storage.Digest;

/** Changes whenever any of one master's templates at one station does. */
public record MasterDigest(String masterId, String digest) implements Serializable {
  static MasterDigest of(String masterId, List<Template> templates) {
    List<String> rows = templates.stream().flatMap(WindowRow::of).map(WindowRow::digest).toList();
    return new MasterDigest(masterId, Digest.of(rows));
  }
}
