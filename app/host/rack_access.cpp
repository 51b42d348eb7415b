#include "app/host/rack_access.h"

#include "app/host/rack_thread.h"
#include "core/base/text.h"
#include "core/seat/client/socket_seat_transport.h"

#include <QThread>

namespace rackpanel {
namespace {

/// Longer than `serve --wait` takes, so that a waiting service is the one to take over.
constexpr auto takeoverPause = 300ms;
constexpr auto patience = 3s;

/// Passes on to whichever transport leads to the rack at present.
class RackAccess final : public SeatTransport
{
public:
    RackAccess(RackPath path, HeldRack::Handler handler)
        : m_path(std::move(path)), m_handler(std::move(handler))
    {
        m_retry.setSingleShot(true);
        m_retry.callOnTimeout(this, &RackAccess::regain);
    }

    /// Blocks until there is a way.
    Result<> establish()
    {
        awaitBriefHolder();
        for (const QDeadlineTimer deadline(patience);; QThread::msleep(20)) {
            if (Result<> tried = attempt(); !tried || m_holds)
                return tried;
            while (!m_contact && m_transport->wait(deadline)) {
            }
            if (m_contact && m_contact->kind == events::Contact::Kind::Good)
                return {};
            if (static_cast<SocketSeatTransport &>(*m_transport).isIncompatible())
                return Error{m_contact->trouble};
            if (deadline.hasExpired())
                return Error{Text::tr("%1 holds the rack but does not answer.").arg(m_holder)};
        }
    }

    void begin() override
    {
        m_begun = true;
        m_transport->begin();
    }

    void send(const SeatCall &call) override
    {
        // The seat was not there yet to hear who holds the rack.
        if (!std::exchange(m_hasSeat, true) && m_contact)
            emit eventReceived(*m_contact);
        m_transport->send(call);
    }

    bool wait(QDeadlineTimer deadline) override { return m_transport->wait(deadline); }

private:
    /// To attach to a rackctl call would start every service for a moment.
    void awaitBriefHolder() const
    {
        const Result<std::unique_ptr<RackLock>> lock = RackLock::forKey(m_path.file);
        for (const QDeadlineTimer deadline(1s);
             lock && !deadline.hasExpired() && (*lock)->hasSocket() && (*lock)->isHeldBriefly();)
            QThread::msleep(10);
    }

    Result<> attempt()
    {
        Result<std::unique_ptr<RackLock>> lock = RackLock::forKey(m_path.file);
        const Result<bool> acquired = lock ? (*lock)->tryAcquire() : lock.error();
        if (!acquired)
            return acquired.error();
        if (*acquired) {
            auto thread = std::make_unique<RackThread>();
            if (Result<> held = thread->hold(m_path, std::move(*lock), m_handler); !held)
                return held;
            m_holds = true;
            m_transport = std::move(thread);
        } else {
            m_holder = (*lock)->holder();
            m_transport = std::make_unique<SocketSeatTransport>(**lock);
        }
        m_contact.reset();
        connect(m_transport.get(), &SeatTransport::eventReceived, this, &RackAccess::onEvent);
        return {};
    }

    void onEvent(const SeatEvent &event)
    {
        const auto *contact = std::get_if<events::Contact>(&event);
        if (contact) {
            m_contact = *contact;
            if (contact->kind == events::Contact::Kind::Ended && m_hasSeat)
                m_retry.start(takeoverPause);
        }
        emit eventReceived(event);
    }

    void regain()
    {
        if (const Result<> tried = attempt(); !tried) {
            onEvent(events::Contact{
                .kind = events::Contact::Kind::Ended,
                .trouble = Text::tr("Nobody holds the rack, and this window cannot. %1")
                               .arg(tried.error().text)});
        } else if (m_holds) {
            onEvent(events::Contact{});
            if (m_begun)
                m_transport->begin();
        }
    }

    RackPath m_path;
    HeldRack::Handler m_handler;
    QString m_holder;
    std::optional<events::Contact> m_contact;
    QTimer m_retry;
    bool m_hasSeat = false;
    bool m_begun = false;
    bool m_holds = false;
    std::unique_ptr<SeatTransport> m_transport;
};

} // namespace

Result<std::unique_ptr<Seat>> openSeat(const QString &path, const HeldRack::Handler &handler)
{
    const RackPath location = RackPath::of(path);
    auto access = std::make_unique<RackAccess>(location, handler);
    if (const Result<> established = access->establish(); !established)
        return established.error();
    return Seat::take(std::move(access), location);
}

} // namespace rackpanel
