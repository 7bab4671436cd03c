/** The main job, in the order of its flow: prepare, template, detect, associate, run, scan. */
package org.reprise.jobs.search;
