/**
 * Seeded synthetic recordings with known contents, for the demo, tests and benchmarks. Start at
 * {@link org.reprise.jobs.demo.synthetic.Scenario}.
 */
package org.reprise.jobs.demo.synthetic;
