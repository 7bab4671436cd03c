package org.reprise.jobs.platform.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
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
    Optional<StoredFile> found = present(location);
    return found.isEmpty() && !location.hadoopPath().isRoot() && replacementOf(location).finish()
        ? present(location)
        : found;
  }

  private Replacement replacementOf(Location file) {
    return new Replacement(files, file.hadoopPath());
  }

  private Optional<StoredFile> present(Location location) throws IOException {
    try {
      return Optional.of(entry(location, files.getFileStatus(location.hadoopPath())));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }

  @Override
  public List<StoredFile> children(Location folder) throws IOException {
    Map<Location, StoredFile> children = new HashMap<>();
    for (FileStatus status : files.listStatus(folder.hadoopPath())) {
      String name = status.getPath().getName();
      Optional<String> replaced =
          status.isDirectory() ? Replacement.targetOf(name) : Optional.empty();
      if (replaced.isPresent()) {
        status(folder.child(replaced.get()))
            .ifPresent(child -> children.put(child.location(), child));
      } else {
        children.put(folder.child(name), entry(folder.child(name), status));
      }
    }
    return List.copyOf(children.values());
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
  public boolean hidesUnfinished(Location file) throws IOException {
    return files.hasPathCapability(file.hadoopPath(), CommonPathCapabilities.ABORTABLE_STREAM);
  }

  @Override
  public void makeFolder(Location folder) throws IOException {
    if (!files.mkdirs(folder.hadoopPath())) {
      throw new IOException("the file system refused");
    }
  }

  @Override
  public void delete(Location location) throws IOException {
    replacementOf(location).cancel();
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
    Optional<StoredFile> old = present(to);
    if (old.isEmpty()) {
      Replacement.rename(files, from.hadoopPath(), to.hadoopPath());
    } else if (old.get().folder()) {
      throw new IOException("a folder is in the way");
    } else {
      replacementOf(to).with(from.hadoopPath());
    }
  }

  private static StoredFile entry(Location location, FileStatus status) {
    boolean folder = status.isDirectory();
    return new StoredFile(
        location, folder, folder ? 0 : status.getLen(), status.getModificationTime());
  }
}
