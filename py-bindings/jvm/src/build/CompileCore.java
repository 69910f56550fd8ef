import com.dylibso.chicory.build.time.compiler.Config;
import com.dylibso.chicory.build.time.compiler.Generator;
import com.dylibso.chicory.compiler.InterpreterFallback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;

/**
 * Compiles the WASM core to JVM classes. Arguments: the module, the classes' and sources' folders.
 */
public final class CompileCore {
  public static void main(String[] arguments) throws IOException {
    Path module = Path.of(arguments[0]);
    Path classes = Path.of(arguments[1]);
    Generator generator =
        new Generator(
            Config.builder()
                .withWasmFile(module)
                .withName("shardwise.core.CompiledCore")
                .withTargetClassFolder(classes)
                .withTargetWasmFolder(classes)
                .withTargetSourceFolder(Path.of(arguments[2]))
                .withInterpreterFallback(InterpreterFallback.FAIL)
                .withInterpretedFunctions(Set.of())
                .build());
    generator.generateMetaWasm(generator.generateResources());
    generator.generateSources();
    // Whoever holds the jar can then see which module its classes came from.
    Files.copy(
        module,
        classes.resolve("shardwise/core/shardwise.wasm"),
        StandardCopyOption.REPLACE_EXISTING);
  }
}
