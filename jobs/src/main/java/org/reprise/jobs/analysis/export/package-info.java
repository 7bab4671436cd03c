/** The export command: streams a run's events, with their arrivals, into an exchange format. */
package org.reprise.jobs.analysis.export;
