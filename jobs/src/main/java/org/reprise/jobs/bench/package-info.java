/** Benchmarks that ship with the product. Each compares alternatives within one run. */
package org.reprise.jobs.bench;
