/**
 * Association as a Spark job: arrivals by master and day into candidates, candidates by day into
 * events.
 */
package org.reprise.jobs.search.associate;
