/** Goes back to the waveforms of a run's events. */
package org.reprise.jobs.analysis.revisit;
