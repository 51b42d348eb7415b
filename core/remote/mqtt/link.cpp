#include "core/remote/mqtt/link.h"

#include <QThread>

namespace rackpanel::mqtt {

Link::Link(const Session::Options &options)
{
    Result<std::unique_ptr<Session>> created = Session::create(options);
    if (!created) {
        QMetaObject::invokeMethod(
            this, [this, reason = created.error().text] { emit ended(reason); },
            Qt::QueuedConnection);
        return;
    }
    m_session = created->release();
    connect(m_session, &Session::connected, this, [this](qsizetype most) {
        m_maxPacketBytes = most > 0 ? most : m_maxPacketBytes;
        emit connected();
    });
    connect(m_session, &Session::received, this, &Link::received);
    connect(m_session, &Session::subscriptionRefused, this, &Link::subscriptionRefused);
    connect(m_session, &Session::subscribed, this, &Link::subscribed);
    connect(m_session, &Session::ended, this, &Link::ended);
    connect(m_session, &Session::ended, m_session, [end = m_end] { end->release(); });

    m_thread = new QThread;
    m_thread->setObjectName("mqtt");
    m_session->moveToThread(m_thread);
    connect(m_thread, &QThread::finished, m_session, &QObject::deleteLater);
    m_thread->start();
    post(&Session::start);
}

Link::~Link()
{
    if (!m_thread)
        return;
    connect(m_session, &Session::ended, m_thread, &QThread::quit, Qt::DirectConnection);
    if (m_end->available() > 0) {
        m_thread->quit();
        m_thread->wait();
        delete m_thread;
        return;
    }
    // The thread may be blocked in a DNS lookup, so let it delete itself instead of waiting.
    connect(m_thread, &QThread::finished, m_thread, &QObject::deleteLater);
    post([end = m_end](Session &session) {
        session.close();
        if (end->available() > 0)
            session.thread()->quit();
    });
}

void Link::post(const std::function<void(Session &)> &call)
{
    if (m_session)
        QMetaObject::invokeMethod(
            m_session, [session = m_session, call] { call(*session); }, Qt::QueuedConnection);
}

qsizetype Link::packetBytes(const QString &topic, const QByteArray &payload)
{
    // The type, the length, the topic's length and the length of the properties, at their longest.
    constexpr qsizetype header = 1 + 4 + 2 + 1;
    return header + topic.toUtf8().size() + payload.size();
}

bool Link::fits(const QString &topic, const QByteArray &payload) const
{
    return m_maxPacketBytes == 0 || packetBytes(topic, payload) <= m_maxPacketBytes;
}

void Link::publish(const QString &topic, const QByteArray &payload, bool retain)
{
    if (fits(topic, payload))
        post([=](Session &session) { session.publish(topic, payload, retain); });
    else
        emit skipped(topic, packetBytes(topic, payload));
}

void Link::subscribe(const QStringList &filters, Retained retained)
{
    post([=](Session &session) { session.subscribe(filters, retained); });
}

void Link::unsubscribe(const QStringList &filters)
{
    post([filters](Session &session) { session.unsubscribe(filters); });
}

void Link::close()
{
    post(&Session::close);
}

void Link::closeAndWait()
{
    close();
    if (m_session && m_end->tryAcquire(1, 1200))
        m_end->release();
}

} // namespace rackpanel::mqtt
