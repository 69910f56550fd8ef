package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpRetryException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;

/**
 * Posts requests, each on a socket of its own: on a used one, a failure would leave it open whether
 * it arrived. Several threads may post at once.
 */
final class HttpPoster {
  record Response(int status, byte[] body) {}

  static final String NOT_CONNECTED = "08001";
  private static final String CONNECTION_FAILURE = "08006";
  private static final String CANCELLED = "57014";

  private final JsonNode target;
  private final SSLSocketFactory sockets;
  private final Set<Integer> passingStatuses = new HashSet<>();
  private final Set<HttpURLConnection> running = ConcurrentHashMap.newKeySet();
  private final CountDownLatch cancellation = new CountDownLatch(1);

  /** {@code target} is the core's reply to {@code connection}. */
  HttpPoster(JsonNode target) throws SQLException {
    this(target, TlsStores.sockets(target.path("tls")));
  }

  private HttpPoster(JsonNode target, SSLSocketFactory sockets) {
    this.target = target;
    this.sockets = sockets;
    target.path("passingStatuses").forEach(status -> passingStatuses.add(status.asInt()));
  }

  /** One that is not cancelled, and has other settings. */
  HttpPoster with(JsonNode settings) {
    return new HttpPoster(settings, sockets);
  }

  /** A request is sent again if it never left, or if it is {@code repeatable}. */
  Response post(JsonNode request, byte[] body, int length) throws SQLException {
    JsonNode pauses = target.path("requestRetries");
    boolean isRepeatable = request.path("repeatable").asBoolean();
    for (int attempt = 0; ; attempt++) {
      boolean isLast = attempt >= pauses.size();
      try {
        Response response = postOnce(request, body, length);
        if (isLast || !isRepeatable || !passingStatuses.contains(response.status())) {
          return response;
        }
      } catch (SQLException error) {
        String state = error.getSQLState();
        boolean isBroken = state.equals(CONNECTION_FAILURE);
        if (isLast || !(state.equals(NOT_CONNECTED) || (isBroken && isRepeatable))) {
          throw error;
        }
      }
      pause(pauses.get(attempt).asLong());
    }
  }

  /** Stops the running requests, and all later ones. */
  void cancel() {
    cancellation.countDown();
    running.forEach(HttpURLConnection::disconnect);
  }

  private void pause(long milliseconds) {
    try {
      cancellation.await(milliseconds, TimeUnit.MILLISECONDS);
    } catch (InterruptedException stop) {
      Thread.currentThread().interrupt();
      cancel();
    }
  }

  private Response postOnce(JsonNode request, byte[] body, int length) throws SQLException {
    String url = request.path("url").asText(target.path("url").asText());
    String address = url + request.path("path").asText();
    HttpURLConnection connection = null;
    boolean isConnected = false;
    try {
      connection = prepare(address, request.path("contentType").asText(), length);
      running.add(connection);
      checkNotCancelled();
      connection.connect();
      isConnected = true;
      checkNotCancelled();
      return exchange(connection, body, length);
    } catch (IOException | IllegalArgumentException error) {
      String words = (error instanceof SSLException ? "TLS: " : "") + error.getMessage();
      throw new SQLException(words + " (" + address + ")", stateOf(error, isConnected));
    } finally {
      if (connection != null) {
        running.remove(connection);
        connection.disconnect();
      }
    }
  }

  private void checkNotCancelled() throws IOException {
    if (cancellation.getCount() == 0) {
      throw new IOException("the request was stopped");
    }
  }

  private String stateOf(Exception error, boolean isConnected) {
    if (cancellation.getCount() == 0 || (isConnected && error instanceof SocketTimeoutException)) {
      return CANCELLED;
    }
    return isConnected ? CONNECTION_FAILURE : NOT_CONNECTED;
  }

  private HttpURLConnection prepare(String address, String contentType, int length)
      throws IOException {
    var connection = (HttpURLConnection) URI.create(address).toURL().openConnection();
    if (connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(sockets);
      if (!target.path("tls").path("checks").asBoolean()) {
        secure.setHostnameVerifier((host, session) -> true);
      }
    }
    connection.setRequestMethod("POST");
    connection.setDoOutput(true);
    connection.setInstanceFollowRedirects(false);
    // A request that is not streamed would be sent again by the JDK when its reply is lost.
    connection.setFixedLengthStreamingMode(length);
    connection.setConnectTimeout(target.path("connectMilliseconds").asInt());
    connection.setReadTimeout(target.path("answerMilliseconds").asInt());
    connection.setRequestProperty("Content-Type", contentType);
    connection.setRequestProperty("Connection", "close");
    for (var header : target.path("headers").properties()) {
      connection.setRequestProperty(header.getKey(), header.getValue().asText());
    }
    return connection;
  }

  private Response exchange(HttpURLConnection connection, byte[] body, int length)
      throws IOException {
    try (OutputStream output = connection.getOutputStream()) {
      output.write(body, 0, length);
    }
    int status;
    try {
      status = connection.getResponseCode();
    } catch (HttpRetryException refusedLogin) {
      return new Response(refusedLogin.responseCode(), new byte[0]);
    }
    // Just past the most that the core takes, which then says what to do.
    int mostBytes = target.path("mostResponseBytes").asInt() + 1;
    boolean isError = status >= HttpURLConnection.HTTP_BAD_REQUEST;
    try (InputStream input = isError ? connection.getErrorStream() : connection.getInputStream()) {
      byte[] answer = input == null ? new byte[0] : input.readNBytes(mostBytes);
      if (input != null && answer.length < Math.min(connection.getContentLengthLong(), mostBytes)) {
        throw new IOException("the answer was cut short");
      }
      return new Response(status, answer);
    }
  }
}
