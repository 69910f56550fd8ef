package shardwise.spark.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import shardwise.ShardwiseException;
import shardwise.spark.load.text.SourceFile;

/**
 * What {@code source.data_path} leads to. {@code roots} are the files and folders that it names.
 */
record SourceFiles(List<Path> roots, List<SourceFile> files) {
  /**
   * A relative path is tried as Spark would, then from the working directory, then from the job.
   */
  static SourceFiles find(String given, String job, Configuration settings) throws IOException {
    Path plain = given.matches("\\w\\w+:/.*") ? new Path(given) : new Path(null, null, given);
    Path qualified = plain.getFileSystem(settings).makeQualified(plain);
    List<Path> places =
        Stream.of(qualified, JobFiles.located(given, ""), JobFiles.located(given, job))
            .distinct()
            .toList();
    for (Path place : places) {
      FileSystem system = place.getFileSystem(settings);
      FileStatus[] matches =
          system.exists(place)
              ? new FileStatus[] {system.getFileStatus(place)}
              : system.globStatus(place, SourceFiles::isData);
      if (matches != null && matches.length > 0) {
        return listed(matches, system, place);
      }
    }
    String tried = String.join(", or ", places.stream().map(JobFiles::shown).toList());
    throw missing("source.data_path leads to nothing: there is no " + tried);
  }

  private static SourceFiles listed(FileStatus[] matches, FileSystem system, Path place)
      throws IOException {
    List<SourceFile> files = new ArrayList<>();
    for (FileStatus match : matches) {
      // A pattern such as year=* chooses among the folders, and keeps their column.
      boolean isChosen = match.isDirectory() && !match.getPath().getName().equals(place.getName());
      add(match, isChosen ? match.getPath().getName() : "", system, files);
    }
    if (files.isEmpty()) {
      throw missing("source.data_path is " + JobFiles.shown(place) + ", which has no file");
    }
    return new SourceFiles(Arrays.stream(matches).map(FileStatus::getPath).toList(), files);
  }

  private static void add(
      FileStatus status, String folders, FileSystem system, List<SourceFile> files)
      throws IOException {
    Path path = status.getPath();
    if (!status.isDirectory()) {
      files.add(new SourceFile(path.toUri(), JobFiles.shown(path), folders, status.getLen()));
      return;
    }
    FileStatus[] children = system.listStatus(path, SourceFiles::isData);
    Arrays.sort(children);
    for (FileStatus child : children) {
      String within = child.isDirectory() ? folders + "/" + child.getPath().getName() : folders;
      add(child, within, system, files);
    }
  }

  /** Spark's rule, which leaves out _SUCCESS and checksums. */
  private static boolean isData(Path path) {
    String name = path.getName();
    return !name.startsWith(".") && (!name.startsWith("_") || name.contains("="));
  }

  private static ShardwiseException missing(String problem) {
    return new ShardwiseException("FILE_NOT_FOUND", problem + ". Check that property.", false);
  }
}
