package org.reprise.jobs.platform.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.reprise.catalog.input.UserException;

/** HDFS, object stores and whatever else Hadoop has a connector for. */
final class HadoopVolume implements Volume {
  private final FileSystem files;

  private HadoopVolume(FileSystem files) {
    this.files = files;
  }

  static Volume of(Location location, Configuration configuration) throws IOException {
    try {
      return new HadoopVolume(location.hadoopPath().getFileSystem(configuration));
    } catch (UnsupportedFileSystemException e) {
      throw noConnector(location, e);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw noConnector(location, e);
      }
      throw e;
    }
  }

  private static UserException noConnector(Location location, Exception cause) {
    return new UserException(
        "Cannot reach "
            + location
            + ": Hadoop has no connector for this scheme. Check its spelling, or add the connector's jars to REPRISE_CLASSPATH.",
        cause);
  }

  @Override
  public Optional<StoredFile> status(Location location) throws IOException {
    try {
      return Optional.of(entry(location, files.getFileStatus(location.hadoopPath())));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }

  @Override
  public List<StoredFile> children(Location folder) throws IOException {
    return Arrays.stream(files.listStatus(folder.hadoopPath()))
        .map(status -> entry(folder.child(status.getPath().getName()), status))
        .toList();
  }

  @Override
  public Object identity(Location folder) {
    return folder;
  }

  @Override
  public InputStream open(Location file) throws IOException {
    return files.open(file.hadoopPath());
  }

  @Override
  public OutputStream create(Location file) throws IOException {
    return files.create(file.hadoopPath(), true);
  }

  @Override
  public void makeFolder(Location folder) throws IOException {
    if (!files.mkdirs(folder.hadoopPath())) {
      throw new IOException("the file system refused");
    }
  }

  @Override
  public void delete(Location location) throws IOException {
    if (!files.delete(location.hadoopPath(), true) && files.exists(location.hadoopPath())) {
      throw new IOException("the file system refused");
    }
  }

  @Override
  public void replace(Location from, Location to) throws IOException {
    if (files instanceof DistributedFileSystem hdfs) {
      hdfs.rename(from.hadoopPath(), to.hadoopPath(), Options.Rename.OVERWRITE);
      return;
    }
    // Elsewhere a rename may not overwrite. Give up the old file only when the new one is there.
    if (status(from).isEmpty()) {
      throw new FileNotFoundException(from.toString());
    }
    if (status(to).map(StoredFile::folder).orElse(false)) {
      throw new IOException("a folder is in the way");
    }
    files.delete(to.hadoopPath(), false);
    if (!files.rename(from.hadoopPath(), to.hadoopPath())) {
      throw new IOException("the file system refused to rename " + from);
    }
  }

  private static StoredFile entry(Location location, FileStatus status) {
    boolean folder = status.isDirectory();
    return new StoredFile(
        location, folder, folder ? 0 : status.getLen(), status.getModificationTime());
  }
}
