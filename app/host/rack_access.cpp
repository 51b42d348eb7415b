#include "app/host/rack_access.h"

#include "app/host/rack_thread.h"
#include "core/base/text.h"
#include "core/seat/client/socket_seat_transport.h"

#include <QThread>

namespace rackpanel {
namespace {

/// Longer than the retry interval of `serve --wait`, so that a waiting service takes over first.
constexpr auto takeoverPause = 300ms;
constexpr auto patience = 3s;

/// Forwards to a RackThread or a SocketSeatTransport, depending on who holds the rack.
class RackAccess final : public SeatTransport
{
public:
    RackAccess(RackPath path, HeldRack::Handler handler, HeldRack::Duty duty)
        : m_path(std::move(path)), m_handler(std::move(handler)), m_duty(duty)
    {
        m_retry.setSingleShot(true);
        m_retry.callOnTimeout(this, &RackAccess::regain);
    }

    /// Blocks until this process holds the rack or has reached its holder.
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
        // The Contact event arrived before the Seat existed, so repeat it on the first call.
        if (!std::exchange(m_hasSeat, true) && m_contact)
            emit eventReceived(*m_contact);
        m_transport->send(call);
    }

    bool wait(QDeadlineTimer deadline) override { return m_transport->wait(deadline); }

private:
    /// Attaching to a short-lived rackctl would start all its services for just a moment.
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
            auto thread = std::make_unique<RackThread>(m_duty);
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
    HeldRack::Duty m_duty;
    QString m_holder;
    std::optional<events::Contact> m_contact;
    QTimer m_retry;
    bool m_hasSeat = false;
    bool m_begun = false;
    bool m_holds = false;
    std::unique_ptr<SeatTransport> m_transport;
};

} // namespace

Result<std::unique_ptr<Seat>> openSeat(const QString &path, const HeldRack::Handler &handler,
                                       HeldRack::Duty duty)
{
    const RackPath location = RackPath::of(path);
    auto access = std::make_unique<RackAccess>(location, handler, duty);
    if (const Result<> established = access->establish(); !established)
        return established.error();
    return Seat::take(std::move(access), location);
}

} // namespace rackpanel
