/** The scan as a Spark job: station-days in, arrivals and quality out. */
package org.reprise.jobs.search.scan;
