/**
 * What a user can set. Each key is declared once, as a record component with a {@code Key}
 * annotation; reading, checking, storing and the manual all follow from that.
 */
package org.reprise.jobs.platform.settings;
