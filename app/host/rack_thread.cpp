#include "app/host/rack_thread.h"

#include "core/seat/rack_lock.h"
#include "core/storage/storage.h"

namespace rackpanel {

RackThread::RackThread()
{
    m_thread.setObjectName("rack");
    m_inside.moveToThread(&m_thread);
    m_thread.start();
}

RackThread::~RackThread()
{
    QMetaObject::invokeMethod(&m_inside, [this] {
        m_attendant.reset();
        m_held.reset();
        m_thread.quit();
    });
    m_thread.wait();
}

Result<> RackThread::hold(const RackPath &path, std::unique_ptr<RackLock> lock,
                          const HeldRack::Handler &handler)
{
    const auto open = [&]() -> Result<> {
        // The default rack need not exist yet.
        Result<std::unique_ptr<RackDocument>> document = RackDocument::open(
            path, path.named == defaultRackPath() ? RackDocument::IfMissing::StartEmpty
                                                  : RackDocument::IfMissing::Fail);
        if (!document)
            return document.error();
        m_held = std::make_unique<HeldRack>(std::move(*document), std::move(lock), handler);
        m_attendant = m_held->attend();
        connect(m_attendant.get(), &Channel::told, &m_inside,
                [this](const News &news) { post(news); });
        return {};
    };
    Result<> opened;
    QMetaObject::invokeMethod(
        &m_inside, [&] { opened = open(); }, Qt::BlockingQueuedConnection);
    return opened;
}

void RackThread::begin()
{
    QMetaObject::invokeMethod(&m_inside, [this] { m_held->start(HeldRack::Duty::Serve); });
}

void RackThread::send(const Query &query)
{
    QMetaObject::invokeMethod(&m_inside, [this, query] { m_attendant->send(query); });
}

void RackThread::post(const News &news)
{
    const QMutexLocker lock(&m_mutex);
    if (m_news.isEmpty())
        QMetaObject::invokeMethod(this, &RackThread::deliver, Qt::QueuedConnection);
    m_news.add(news);
    m_posted.wakeAll();
}

bool RackThread::wait(QDeadlineTimer deadline)
{
    QMutexLocker lock(&m_mutex);
    if (m_news.isEmpty() && !m_posted.wait(&m_mutex, deadline))
        return false;
    lock.unlock();
    deliver();
    return true;
}

void RackThread::deliver()
{
    // One at a time, since whoever is told may wait() for more. In slices, so that a flood leaves
    // the window time to paint.
    for (const QDeadlineTimer slice(5); !slice.hasExpired();) {
        QMutexLocker lock(&m_mutex);
        if (m_news.isEmpty())
            return;
        const News news = m_news.take();
        lock.unlock();
        emit told(news);
    }
    QMetaObject::invokeMethod(this, &RackThread::deliver, Qt::QueuedConnection);
}

} // namespace rackpanel
