package org.reprise.jobs.platform.storage;

import java.io.Serializable;

/** An entry of a listing. A folder has no bytes. */
public record StoredFile(Location location, boolean folder, long bytes, long modifiedMillis)
    implements Serializable {}
