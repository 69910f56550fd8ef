package shardwise.spark.load;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import shardwise.ShardwiseException;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.spark.load.text.SourceFile;

/** Has Spark read Avro, ORC or Parquet so that no file, column or folder's value is lost. */
record TypedFiles(SparkSession spark, Core core, SourceFiles found) {
  /** Spark 4 has the class, but registers its short name only with an extra package. */
  private static final String AVRO = "org.apache.spark.sql.avro.AvroFileFormat";

  Dataset<Row> read(String format) throws IOException {
    // Spark's own discovery of partitions passes over files that lie beside them.
    DataFrameReader reader = spark.read().option("recursiveFileLookup", true);
    if (format.equals("avro")) {
      reader.format(AVRO).schema(mergedAvroSchema());
    } else {
      reader.format(format).option("mergeSchema", true);
    }
    Dataset<Row> data =
        reader.load(found.roots().stream().map(TypedFiles::literal).toArray(String[]::new));
    Map<String, Integer> places = placesOf(data.inputFiles());
    ObjectNode call = Json.object();
    found.files().stream().map(SourceFile::folders).forEach(call.putArray("folders")::add);
    for (JsonNode column : core.call("typeFolders", call).path("columns")) {
      data = withFolderColumn(data, column, places);
    }
    return data;
  }

  /** Spark would take the schema of any one file. */
  private StructType mergedAvroSchema() throws IOException {
    Set<Schema> seen = new HashSet<>();
    StructType merged = new StructType();
    for (SourceFile file : found.files()) {
      Path path = new Path(file.uri());
      try (InputStream bytes =
              path.getFileSystem(spark.sparkContext().hadoopConfiguration()).open(path);
          DataFileStream<?> avro = new DataFileStream<>(bytes, new GenericDatumReader<>())) {
        if (seen.add(avro.getSchema())) {
          merged = merged.merge(spark.read().format(AVRO).load(literal(path)).schema(), false);
        }
      } catch (IOException error) {
        throw new IOException(file.name() + ": " + error.getMessage(), error);
      }
    }
    return merged;
  }

  /** Each file's place among them, by its path. */
  private Map<String, Integer> placesOf(String[] inputFiles) {
    Set<String> read = new HashSet<>();
    Arrays.stream(inputFiles).forEach(name -> read.add(URI.create(name).getPath()));
    Map<String, Integer> places = new HashMap<>();
    for (int i = 0; i < found.files().size(); i++) {
      SourceFile file = found.files().get(i);
      if (file.bytes() > 0 && !read.contains(file.uri().getPath())) {
        String problem = "Spark passes over " + file.name() + ". Rename or remove it.";
        throw new ShardwiseException("FILE_INVALID", problem, false);
      }
      places.put(file.uri().getPath(), i);
    }
    return places;
  }

  /** A file's own column comes before that of its folder. */
  private static Dataset<Row> withFolderColumn(
      Dataset<Row> data, JsonNode column, Map<String, Integer> places) {
    String name = column.path("name").asText();
    if (Arrays.stream(data.columns()).anyMatch(name::equalsIgnoreCase)) {
      return data;
    }
    String[] values = new String[column.path("values").size()];
    Arrays.setAll(values, i -> column.path("values").get(i).textValue());
    // Parsing the name for each row would take longer than loading the row.
    Map<String, Integer> known = new ConcurrentHashMap<>();
    UDF1<String, String> lookUp =
        file -> values[known.computeIfAbsent(file, own -> places.get(URI.create(own).getPath()))];
    return data.withColumn(
        name,
        udf(lookUp, DataTypes.StringType)
            .apply(col("_metadata.file_path"))
            .cast(column.path("sparkType").asText()));
  }

  /** Spark takes any path for a pattern. */
  private static String literal(Path path) {
    return path.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }
}
