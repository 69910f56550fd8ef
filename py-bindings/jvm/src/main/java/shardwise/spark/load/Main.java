package shardwise.spark.load;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.SparkSession;
import shardwise.ShardwiseException;
import shardwise.core.Core;

/** The loader's entry point under {@code spark-submit}. docs/loading.md describes its jobs. */
public final class Main {
  private static final int EXIT_FAILURE = 1;
  private static final int EXIT_WRONG_CALL = 2;

  private Main() {}

  public static void main(String[] arguments) {
    int status = run(List.of(arguments), System.out, System.err);
    SparkSession.getDefaultSession()
        .foreach(
            session -> {
              session.stop();
              return null;
            });
    // YARN takes an exit from a cluster's driver for a failure, whatever its status.
    if (status != 0) {
      System.exit(status);
    }
  }

  /** Gives the exit status. It uses the running session, if there is one. */
  public static int run(List<String> arguments, PrintStream out, PrintStream errors) {
    try {
      Core core = new Core();
      JsonNode job = JobFiles.read(core, arguments);
      new Loader(core, session(job), job, out, errors).load();
      return 0;
    } catch (ShardwiseException error) {
      errors.println(error.getMessage());
      return error.getCondition().matches("URL_INVALID|OPTION_.*") ? EXIT_WRONG_CALL : EXIT_FAILURE;
    } catch (IOException | UncheckedIOException error) {
      errors.println("FILE_INVALID: the source cannot be read: " + error.getMessage());
    } catch (Exception error) {
      if (!(error instanceof SparkThrowable)) {
        throw error;
      }
      errors.println("QUERY_FAILED: Spark cannot read the source: " + wordsOf(error));
    }
    return EXIT_FAILURE;
  }

  /** The first line of each cause. */
  private static String wordsOf(Throwable error) {
    return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
        .map(cause -> String.valueOf(cause.getMessage()).lines().findFirst().orElse(""))
        .distinct()
        .collect(Collectors.joining(" "));
  }

  /** Without a metastore to reach, Hive would only make an empty one in the working directory. */
  private static SparkSession session(JsonNode job) {
    SparkConf settings = new SparkConf();
    boolean hasMetastore =
        Main.class.getResource("/hive-site.xml") != null
            || new File("metastore_db").exists()
            || settings.contains("spark.hadoop.hive.metastore.uris");
    SparkSession.Builder builder = SparkSession.builder();
    if (job.has("sql") && hasMetastore && !settings.contains("spark.sql.catalogImplementation")) {
      builder.enableHiveSupport();
    }
    return builder.getOrCreate();
  }
}
