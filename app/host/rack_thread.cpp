#include "app/host/rack_thread.h"

#include "core/seat/rack_lock.h"
#include "core/storage/storage.h"

namespace rackpanel {

RackThread::RackThread(HeldRack::Duty duty) : m_duty(duty)
{
    m_thread.setObjectName("rack");
    m_inside.moveToThread(&m_thread);
    m_thread.start();
}

RackThread::~RackThread()
{
    QMetaObject::invokeMethod(&m_inside, [this] {
        m_session.reset();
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
        Result<std::unique_ptr<RoomDocument>> document = RoomDocument::open(
            path, path.named == defaultRackPath() ? RoomDocument::IfMissing::StartEmpty
                                                  : RoomDocument::IfMissing::Fail);
        if (!document)
            return document.error();
        m_held = std::make_unique<HeldRack>(std::move(*document), std::move(lock), handler);
        m_session = m_held->createSession();
        connect(m_session.get(), &SeatTransport::eventReceived, &m_inside,
                [this](const SeatEvent &event) { post(event); });
        return {};
    };
    Result<> opened;
    QMetaObject::invokeMethod(&m_inside, open, Qt::BlockingQueuedConnection, &opened);
    return opened;
}

void RackThread::begin()
{
    QMetaObject::invokeMethod(&m_inside, [this] { m_held->start(m_duty); });
}

void RackThread::send(const SeatCall &call)
{
    QMetaObject::invokeMethod(&m_inside, [this, call] { m_session->send(call); });
}

void RackThread::post(const SeatEvent &event)
{
    const QMutexLocker lock(&m_mutex);
    if (m_events.isEmpty())
        QMetaObject::invokeMethod(this, &RackThread::deliver, Qt::QueuedConnection);
    m_events.add(event);
    m_posted.wakeAll();
}

bool RackThread::wait(QDeadlineTimer deadline)
{
    QMutexLocker lock(&m_mutex);
    if (m_events.isEmpty() && !m_posted.wait(&m_mutex, deadline))
        return false;
    lock.unlock();
    deliver();
    return true;
}

void RackThread::deliver()
{
    // Take one event at a time, since a slot may call wait(). Stop after 5 ms, so that a flood of
    // events leaves the window time to paint.
    for (const QDeadlineTimer slice(5); !slice.hasExpired();) {
        QMutexLocker lock(&m_mutex);
        if (m_events.isEmpty())
            return;
        const SeatEvent event = m_events.take();
        lock.unlock();
        emit eventReceived(event);
    }
    QMetaObject::invokeMethod(this, &RackThread::deliver, Qt::QueuedConnection);
}

} // namespace rackpanel
