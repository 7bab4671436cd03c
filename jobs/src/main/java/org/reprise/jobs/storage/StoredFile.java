package org.reprise.jobs.storage;

import java.io.Serializable;

/** An entry of a listing. A folder has no bytes. */
public record StoredFile(Location location, boolean folder, long bytes, long modifiedMillis)
    implements Serializable {}
