/** Cutting templates from the masters' recordings, and the bank that stores them. */
package org.reprise.jobs.search.template;
