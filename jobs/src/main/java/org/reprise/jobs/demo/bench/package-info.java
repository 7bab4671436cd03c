/** The synthetic archives of the benchmarks. */
package org.reprise.jobs.demo.bench;
