/**
 * The coverage command: of a catalogue by its epicentres, and of a run by what its masters found.
 */
package org.reprise.jobs.analysis.coverage;
