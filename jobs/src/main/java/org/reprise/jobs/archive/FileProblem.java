package org.reprise.jobs.archive;

import java.io.Serializable;

/** A file that was not used, or not all of it, and why. */
public record FileProblem(String file, String problem) implements Serializable {}
