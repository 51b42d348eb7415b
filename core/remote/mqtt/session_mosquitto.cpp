#include "core/base/duration_text.h"
#include "core/base/stall_watch.h"
#include "core/base/text.h"
#include "core/platform/library_socket.h"
#include "core/platform/system_clock.h"
#include "core/remote/mqtt/credentials.h"
#include "core/remote/mqtt/session.h"

#include <QDeadlineTimer>
#include <QHash>
#include <QHostAddress>
#include <QSocketNotifier>
#include <QTimer>

#include <mosquitto.h>
#include <mqtt_protocol.h>

namespace rackpanel::mqtt {
namespace {

/// The minimum that libmosquitto accepts. The broker sends the will after 1.5 times this.
constexpr int keepAliveSeconds = 5;

/// Probes go out once a second. After a very late answer, wait a full second, so that the broker
/// can deliver its backlog before the next probe marks messages as fresh.
std::chrono::milliseconds pauseAfter(Duration roundTrip)
{
    return roundTrip > 2s ? 1s
                          : std::chrono::ceil<std::chrono::milliseconds>(
                              std::max<Duration>(1s - roundTrip, 0s));
}

class MosquittoSession final : public Session
{
public:
    MosquittoSession(Options options, BrokerAddress address)
        : m_options(std::move(options)), m_address(std::move(address))
    {
        m_tick.callOnTimeout(this, [this] {
            if (!m_isConnected)
                shakeHands();
            else if (const int result = mosquitto_loop_misc(m_client.get());
                     mosquitto_socket(m_client.get()) < 0)
                fail(MOSQ_ERR_KEEPALIVE, 0);
            else
                check(result);
        });
        m_quiet.setSingleShot(true);
        m_quiet.setInterval(150ms);
        m_quiet.callOnTimeout(this, [this] { end({}); });
        m_probe.setSingleShot(true);
        m_probe.callOnTimeout(this, &MosquittoSession::probe);
        connect(&m_readable, &QSocketNotifier::activated, this, &MosquittoSession::read);
        connect(&m_writable, &QSocketNotifier::activated, this,
                [this] { check(mosquitto_loop_write(m_client.get(), 1)); });
    }

    ~MosquittoSession() override { letGo(); }
    Q_DISABLE_COPY_MOVE(MosquittoSession)

    void start() override
    {
        Result<Credentials> read = Credentials::read(m_options.login, m_options.password);
        if (!read) {
            end(read.error().text);
            return;
        }
        m_credentials = std::move(*read);
        dial(nullptr);
    }

    void publish(const QString &topic, const QByteArray &payload, bool retain) override
    {
        if (m_isConnected)
            check(mosquitto_publish(m_client.get(), nullptr, topic.toUtf8(),
                                    static_cast<int>(payload.size()), payload, 0, retain));
    }

    void subscribe(const QStringList &filters, Retained retained) override
    {
        const int options =
            retained == Retained::AsPublished ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0;
        for (const QString &filter : filters) {
            int id = 0;
            if (m_isConnected
                && check(mosquitto_subscribe_v5(m_client.get(), &id, filter.toUtf8(), 0, options,
                                                nullptr)))
                m_subscribing[id] = filter;
        }
    }

    void unsubscribe(const QStringList &filters) override
    {
        for (const QString &filter : filters)
            sendUnsubscribe(filter);
    }

    void close() override
    {
        m_probe.stop();
        m_isClosing = true;
        if (m_isConnected) {
            // Closing a socket with unread input resets the connection, which can lose our last
            // messages, and send the will. So wait for one more round trip, and then for quiet.
            m_probeId = sendUnsubscribe(unusedFilter());
            QTimer::singleShot(1s, this, [this] { end({}); });
        } else {
            end({});
        }
    }

private:
    static MosquittoSession &self(void *pointer)
    {
        return *static_cast<MosquittoSession *>(pointer);
    }
    QString unusedFilter() const { return m_options.clientId + "/probe"; }

    int sendUnsubscribe(const QString &filter)
    {
        int id = 0;
        if (m_isConnected)
            check(mosquitto_unsubscribe(m_client.get(), &id, filter.toUtf8()));
        return id;
    }

    /// A prompt answer shows that neither the network nor the broker has been holding messages up.
    /// The probe is an UNSUBSCRIBE, since libmosquitto cannot send a ping on demand.
    void probe()
    {
        m_probeSent = systemClock().now();
        m_probeId = sendUnsubscribe(unusedFilter());
    }

    void dial(const char *ownAddress)
    {
        letGo();
        m_ownAddress = ownAddress;
        m_isReached = false;
        m_connectCode = -1;
        m_client.reset(mosquitto_new(m_options.clientId.toUtf8(), true, this));
        mosquitto *client = m_client.get();
        if (!client) {
            end(qt_error_string());
            return;
        }
        listenTo(client);
        mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
        mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, m_version);
        const BrokerLogin &login = m_options.login;
        int result = MOSQ_ERR_SUCCESS;
        if (!login.username.isEmpty())
            result = mosquitto_username_pw_set(
                client, login.username.toUtf8(),
                m_credentials.password.isEmpty() ? nullptr : m_credentials.password.constData());
        if (!m_options.willTopic.isEmpty())
            mosquitto_will_set(client, m_options.willTopic.toUtf8(), 7, "offline", 1, true);
        if (m_address.tls && result == MOSQ_ERR_SUCCESS)
            result = login.caFile.isEmpty()
                         ? mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1)
                         : mosquitto_tls_set(client, m_credentials.caFile.toUtf8(), nullptr,
                                             nullptr, nullptr, nullptr);
        if (result == MOSQ_ERR_SUCCESS)
            result = mosquitto_connect_bind_async(client, m_address.host.toUtf8(), m_address.port,
                                                  keepAliveSeconds, ownAddress);
        // Newer libmosquitto versions report an immediate refusal on loopback as a TLS error.
        if (result == MOSQ_ERR_TLS && errno == EPROTO && !m_errors.contains("SSL routines")) {
            m_errors.clear();
            result = MOSQ_ERR_ERRNO;
            errno = ECONNREFUSED;
        }
        m_deadline.setRemainingTime(connectPatience);
        // Poll with a timer: libmosquitto can report "try again" forever for a failed handshake.
        if (check(result))
            m_tick.start(10ms);
    }

    void listenTo(mosquitto *client)
    {
        mosquitto_connect_v5_callback_set(client, [](mosquitto *, void *session, int code, int,
                                                     const mosquitto_property *properties) {
            self(session).m_connectCode = code;
            mosquitto_property_read_int32(properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
                                          &self(session).m_maxPacketBytes, false);
        });
        mosquitto_message_callback_set(
            client, [](mosquitto *, void *session, const mosquitto_message *message) {
                self(session).hear(*message);
            });
        mosquitto_subscribe_callback_set(
            client, [](mosquitto *, void *session, int id, int count, const int *granted) {
                const QString filter = self(session).m_subscribing.take(id);
                if (count > 0 && *granted > 2)
                    emit self(session).subscriptionRefused(filter);
                else
                    emit self(session).subscribed(filter);
            });
        mosquitto_unsubscribe_callback_set(
            client, [](mosquitto *, void *session, int id) { self(session).onUnsubscribed(id); });
        mosquitto_log_callback_set(client,
                                   [](mosquitto *, void *session, int level, const char *text) {
                                       ++self(session).m_signsOfLife;
                                       if (level == MOSQ_LOG_ERR)
                                           self(session).m_errors += QString::fromUtf8(text) + ' ';
                                   });
    }

    void shakeHands()
    {
        const qintptr socket = mosquitto_socket(m_client.get());
        const ConnectProgress progress = connectProgress(socket);
        if (!m_isReached && progress.error != 0) {
            fail(MOSQ_ERR_ERRNO, progress.error);
            return;
        }
        m_isReached |= progress.isWritable || hasReachedPeer(socket);
        if (m_isReached
            && !(check(mosquitto_loop_read(m_client.get(), 1))
                 && check(mosquitto_loop_write(m_client.get(), 1))))
            return;
        if (m_connectCode == 0) {
            m_isConnected = true;
            m_readable.setSocket(socket);
            m_writable.setSocket(socket);
            m_readable.setEnabled(true);
            m_tick.start(1s);
            probe();
            emit connected(m_maxPacketBytes);
        } else if (m_deadline.hasExpired()) {
            fail(progress.hasPeerClosed ? MOSQ_ERR_CONN_LOST : MOSQ_ERR_KEEPALIVE, 0);
        }
    }

    void read()
    {
        // TLS may have buffered more packets, for which the socket notifier will not fire.
        for (int packets = 0; m_isConnected; ++packets) {
            const quint64 before = m_signsOfLife;
            if (!check(mosquitto_loop_read(m_client.get(), 1)))
                return;
            if (m_signsOfLife == before) {
                acknowledgeAtOnce(m_readable.socket());
                return;
            }
            if (packets == 100) {
                QTimer::singleShot(0, this, &MosquittoSession::read);
                return;
            }
        }
    }

    void hear(const mosquitto_message &message)
    {
        const Duration now = systemClock().now();
        const qsizetype size = message.payloadlen;
        if (m_quiet.isActive())
            m_quiet.start();
        emit received({QString::fromUtf8(message.topic),
                       QByteArray(static_cast<const char *>(message.payload),
                                  size > maxPayloadBytes ? 0 : size),
                       size, message.retain, m_vouchedFor < now - StallWatch::limit, now});
    }

    void onUnsubscribed(int id)
    {
        if (id != m_probeId)
            return;
        m_vouchedFor = m_probeSent;
        // A broker may answer this before it has dealt with the messages that were sent earlier.
        if (m_isClosing)
            m_quiet.start();
        else
            m_probe.start(pauseAfter(systemClock().now() - m_probeSent));
    }

    /// Handles a libmosquitto return code. Returns whether the connection is still alive.
    bool check(int result)
    {
        if (result > MOSQ_ERR_SUCCESS || (m_isConnected && mosquitto_socket(m_client.get()) < 0)) {
            fail(result > MOSQ_ERR_SUCCESS ? result : MOSQ_ERR_CONN_LOST, errno);
            return false;
        }
        if (m_isConnected)
            m_writable.setEnabled(mosquitto_want_write(m_client.get()));
        return true;
    }

    void fail(int result, int error)
    {
        m_isReached |= result == MOSQ_ERR_ERRNO && (error == ECONNRESET || error == EPROTO);
        // An older broker's refusal is too short for MQTT 5, and may never reach the callback.
        const bool isOlder =
            m_connectCode == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION
            || (m_connectCode < 0
                && (result == MOSQ_ERR_PROTOCOL || result == MOSQ_ERR_MALFORMED_PACKET));
        // libmosquitto tries only a host's first address. A retry bound to 0.0.0.0 forces IPv4.
        const bool mayRedial = !m_ownAddress && QHostAddress(m_address.host).isNull();
        if (m_version == MQTT_PROTOCOL_V5 && isOlder) {
            m_version = MQTT_PROTOCOL_V311;
            dial(m_ownAddress);
        } else if (!m_isReached && mayRedial && m_errors.isEmpty()
                   && (result == MOSQ_ERR_ERRNO || result == MOSQ_ERR_KEEPALIVE)) {
            m_firstReason = explain(result, error);
            dial("0.0.0.0");
        } else {
            end(m_isReached || m_firstReason.isEmpty() ? explain(result, error) : m_firstReason);
        }
    }

    QString explain(int result, int error) const
    {
        const QList<int> badLogin{CONNACK_REFUSED_BAD_USERNAME_PASSWORD,
                                  CONNACK_REFUSED_NOT_AUTHORIZED, MQTT_RC_BAD_USERNAME_OR_PASSWORD,
                                  MQTT_RC_NOT_AUTHORIZED};
        if (m_isConnected)
            return result == MOSQ_ERR_KEEPALIVE ? tr("The broker has stopped answering.")
                                                : tr("The connection was lost.");
        if (badLogin.contains(m_connectCode))
            return m_options.login.username.isEmpty()
                       ? tr("The broker wants a user name and password.")
                       : tr("The broker refused the user name or password.");
        if (m_connectCode > 0)
            return tr("The broker refused: %1")
                .arg(m_version == MQTT_PROTOCOL_V5 ? mosquitto_reason_string(m_connectCode)
                                                   : mosquitto_connack_string(m_connectCode));
        if (m_errors.contains("host name verification failed"))
            return tr("The broker's certificate is not made out to %1.").arg(m_address.host);
        if (m_errors.contains("certificate verify failed"))
            return tr("The broker's certificate is not trusted, or has expired. Check the CA file "
                      "and this computer's clock.");
        if (m_errors.contains("certificate required"))
            return tr(
                "The broker wants a client certificate, and Rackpanel logs in by password only.");
        if (m_errors.contains("Unable to load CA"))
            return tr("%1 holds no certificate in PEM form.").arg(m_options.login.caFile);
        if (result == MOSQ_ERR_EAI)
            return tr("The name %1 is not known.").arg(m_address.host);
        if (result == MOSQ_ERR_KEEPALIVE)
            return tr("No broker answered within %1.").arg(formatDuration(connectPatience));
        if (m_isReached || result == MOSQ_ERR_TLS)
            return m_address.tls
                       ? tr("TLS could not be set up. Check that the port is one for TLS.")
                       : tr("The other end hung up. If the port is one for TLS, write mqtts://.");
        return (result == MOSQ_ERR_ERRNO ? qt_error_string(error) + '.'
                                         : QString(mosquitto_strerror(result)));
    }

    void end(const QString &reason)
    {
        if (m_isConnected && reason.isEmpty())
            mosquitto_disconnect(m_client.get());
        letGo();
        if (!std::exchange(m_hasEnded, true))
            emit ended(m_isClosing ? QString() : reason);
    }

    void letGo()
    {
        m_isConnected = false;
        m_tick.stop();
        m_probe.stop();
        m_readable.setEnabled(false);
        m_writable.setEnabled(false);
        m_client.reset();
    }

    Options m_options;
    BrokerAddress m_address;
    Credentials m_credentials;
    std::unique_ptr<mosquitto, decltype(&mosquitto_destroy)> m_client{nullptr, &mosquitto_destroy};
    QSocketNotifier m_readable{QSocketNotifier::Read, this};
    QSocketNotifier m_writable{QSocketNotifier::Write, this};
    QTimer m_tick{this};
    QTimer m_probe{this};
    QTimer m_quiet{this};
    QDeadlineTimer m_deadline;

    int m_version = MQTT_PROTOCOL_V5;
    const char *m_ownAddress = nullptr;
    bool m_isReached = false;
    bool m_isConnected = false;
    bool m_isClosing = false;
    bool m_hasEnded = false;
    int m_connectCode = -1;
    quint32 m_maxPacketBytes = 0;
    QString m_errors;
    QString m_firstReason;
    /// Counts libmosquitto's log lines, which are the only sign that it has read a packet.
    quint64 m_signsOfLife = 0;

    QHash<int, QString> m_subscribing;
    int m_probeId = 0;
    Duration m_probeSent{};
    Duration m_vouchedFor = Duration::min();
};

} // namespace

Result<std::unique_ptr<Session>> Session::create(const Options &options)
{
    [[maybe_unused]] static const int once = mosquitto_lib_init();
    const Result<BrokerAddress> address = options.login.address();
    if (!address)
        return address.error();
    return std::unique_ptr<Session>(std::make_unique<MosquittoSession>(options, *address));
}

} // namespace rackpanel::mqtt
