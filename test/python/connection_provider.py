import os
import subprocess
from pathlib import Path

from spark_jvm import SPARK_HOME

SOURCE = Path(__file__).with_name("vault_provider") / "VaultProvider.java"
SERVICE = "org.apache.spark.sql.jdbc.JdbcConnectionProvider"


def compile_provider(folder):
    """Gives the entry for the class path. Spark looks for providers once, so it must be there from the start."""
    jars = [*SPARK_HOME.glob("jars/spark-sql_*.jar"), *SPARK_HOME.glob("jars/scala-library-*.jar")]
    class_path = os.pathsep.join(map(str, jars))
    subprocess.run(["javac", "-J-XX:TieredStopAtLevel=1", "-cp", class_path, "-d", folder, SOURCE], check=True)
    services = folder / "META-INF" / "services"
    services.mkdir(parents=True)
    (services / SERVICE).write_text("example.VaultProvider\n")
    return str(folder)
