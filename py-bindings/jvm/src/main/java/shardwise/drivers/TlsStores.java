package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.sql.SQLException;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;

/** Makes sockets with the stores that the {@code tls} of the core's reply names. */
final class TlsStores {
  /** For {@code ssl.bypass_cert_check}. */
  private static final class TrustInAll implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String kind) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String kind) {}

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }

  private TlsStores() {}

  static SSLSocketFactory sockets(JsonNode tls) throws SQLException {
    String store = "trust store " + tls.path("trustStore").asText();
    try {
      TrustManager[] trust = trustManagers(tls);
      store = "key store " + tls.path("keyStore").asText();
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keyManagers(tls), trust, null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException | IllegalArgumentException error) {
      String message = "the TLS " + store + " cannot be used: " + error.getMessage();
      throw new SQLException(message, HttpPoster.NOT_CONNECTED);
    }
  }

  /** Null stands for the JVM's own. */
  private static TrustManager[] trustManagers(JsonNode tls)
      throws IOException, GeneralSecurityException {
    if (!tls.path("checks").asBoolean()) {
      return new TrustManager[] {new TrustInAll()};
    } else if (tls.path("trustStore").asText().isEmpty()) {
      return null;
    }
    String password = tls.path("trustStorePassword").asText();
    var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(load(tls.path("trustStore"), password.isEmpty() ? null : password.toCharArray()));
    return factory.getTrustManagers();
  }

  private static KeyManager[] keyManagers(JsonNode tls)
      throws IOException, GeneralSecurityException {
    if (tls.path("keyStore").asText().isEmpty()) {
      return null;
    }
    char[] password = tls.path("keyStorePassword").asText().toCharArray();
    var factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(load(tls.path("keyStore"), password), password);
    return factory.getKeyManagers();
  }

  /** A file with no directory may be one that {@code --files} has shipped. */
  private static KeyStore load(JsonNode path, char[] password)
      throws IOException, GeneralSecurityException {
    File file = new File(path.asText());
    boolean mayBeShipped = !file.exists() && file.getParent() == null && SparkEnv.get() != null;
    return KeyStore.getInstance(
        mayBeShipped ? new File(SparkFiles.get(file.getName())) : file, password);
  }
}
