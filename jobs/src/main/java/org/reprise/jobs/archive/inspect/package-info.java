/** What a file or a whole archive holds, for people and for scripts. */
package org.reprise.jobs.archive.inspect;
