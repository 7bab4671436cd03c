/**
 * Sweeps thresholds over a run's stored arrivals, and chooses the best within a budget of false
 * events.
 */
package org.reprise.jobs.analysis.tune;
