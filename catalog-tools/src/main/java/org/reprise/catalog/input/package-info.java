/** What every reader of users' files shares: opening text, CSV and XML, times, and errors. */
package org.reprise.catalog.input;
