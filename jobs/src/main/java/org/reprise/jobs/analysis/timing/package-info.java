/** The timing command: clock errors and reversed channels, from a run's repeats. */
package org.reprise.jobs.analysis.timing;
