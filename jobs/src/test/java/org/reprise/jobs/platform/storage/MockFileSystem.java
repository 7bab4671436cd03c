package org.reprise.jobs.platform.storage;

import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk as {@code mock://disk/path}, so that tests pass through Hadoop. */
public final class MockFileSystem extends RawLocalFileSystem {
  public static Storage storage() {
    Configuration configuration = new Configuration();
    configuration.set("fs.mock.impl", MockFileSystem.class.getName());
    return Storage.of(configuration);
  }

  @Override
  public URI getUri() {
    return URI.create("mock://disk/");
  }

  @Override
  public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}
}
