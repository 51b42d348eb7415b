#include "ui/controller/result_notices.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "ui/controller/window_controller.h"

namespace rackpanel::ui {
namespace {

class ResultNotices final : public QObject
{
public:
    explicit ResultNotices(WindowController &controller)
        : QObject(&controller), m_controller(controller), m_seat(controller.seat())
    {
        connect(&m_seat, &Seat::finished, this, &ResultNotices::onFinished);
        connect(&m_seat, &Seat::activityAdded, this, &ResultNotices::onActivity);
        // Another holder counts its operations anew.
        connect(&m_seat, &Seat::contactChanged, this, [this] { m_lastConfirmed.clear(); });
    }

private:
    void onActivity(const Activity &activity, bool isLive)
    {
        if (isLive && activity.kind == Activity::Kind::Alarm)
            emit m_controller.noticed({.topic = Notice::Topic::Alarm, .lines = {activity.text}});
        if (!isLive || activity.kind != Activity::Kind::Failure)
            return;
        Notice notice{.lines = {activity.by.isEmpty()
                                    ? activity.text
                                    : Text::tr("%1 (asked by %2)")
                                          .arg(activity.text, m_controller.nameOf(activity.by))}};
        // Withdraw the notice once the service has recovered.
        notice.revise = [this, text = activity.text, wasTrouble = false]() mutable {
            const bool isTrouble =
                std::ranges::count(m_seat.services(), text, &ServiceState::trouble) > 0;
            return std::exchange(wasTrouble, isTrouble) && !isTrouble ? std::optional(Notice())
                                                                      : std::nullopt;
        };
        emit m_controller.noticed(notice);
    }

    void onFinished(const Report &report)
    {
        for (const auto &[change, outcome] : report.items) {
            if (outcome.confirmed() && !change.isSetting())
                m_lastConfirmed[change.channelId()] = report.operation;
        }
        emit m_controller.situationChanged();
        const Notice notice = noticeOf(report);
        if (notice.lines.isEmpty())
            return;
        if (report.isComplete())
            m_controller.inform(notice.lines);
        else
            emit m_controller.noticed(notice);
    }

    /// Whether the change has come about after all, or a later one has been made in its place.
    bool isPast(const Change &change, quint64 operation) const
    {
        // A report without an operation is of a request that never reached the holder.
        const bool isOverruled = !change.isSetting() && operation != 0
                                 && m_lastConfirmed.value(change.channelId()) > operation;
        return isOverruled || (!change.as<StartTimer>() && holds(change, m_seat.state()));
    }

    bool isOnline(const QString &id) const { return m_seat.device(id).isOnline(); }

    Notice noticeOf(const Report &report)
    {
        const Request &request = report.request;
        Notice notice{.lines = report.remarks(m_seat.config())};
        if (notice.lines.isEmpty() || report.isComplete())
            return notice;
        QStringList away = devicesOf(report.failed());
        // Without a holder every device seems to be away, though none is at fault.
        away.removeIf([&](const QString &id) {
            return isOnline(id) || !m_seat.isConnected() || request.sequence;
        });
        notice.revise = std::bind_front(&ResultNotices::revised, this, report, away);
        // Offer no retry for a sequence, since it would send the remaining steps all at once.
        if (request.sequence)
            return notice;
        if (!request.title.isEmpty())
            notice.lines.prepend(Text::tr("%1: %2 of %3 confirmed.")
                                     .arg(request.title,
                                          num(report.count(Outcome::Kind::Confirmed)),
                                          num(report.items.size())));
        else if (request.by() != m_seat.requester())
            notice.lines.prepend(Text::tr("Asked by %1:").arg(m_controller.nameOf(request.by())));
        if (!report.failed().isEmpty() && !request.title.isEmpty()) {
            notice.verb = Text::tr("Retry Failed");
            notice.act = std::bind_front(&ResultNotices::retry, this, report);
        }
        return notice;
    }

    void retry(const Report &report)
    {
        QList<Change> open = report.failed();
        open.removeIf([&](const Change &change) { return isPast(change, report.operation); });
        m_controller.request(open, Request::Kind::Bulk, Text::tr("Retry"));
    }

    std::optional<Notice> revised(Report report, const QStringList &away)
    {
        const auto stillMatters = [this, &report](const Report::Item &item) {
            const auto &[change, outcome] = item;
            return !outcome.confirmed() && !isPast(change, report.operation)
                   && (outcome.kind != Outcome::Kind::Locked
                       || !m_seat.state().lockReason(change.device, change.number).isEmpty());
        };
        if (report.count(Outcome::Kind::Confirmed) < report.items.size()
            && std::ranges::none_of(std::as_const(report.items), stillMatters))
            return Notice();
        const auto isBack = std::bind_front(&ResultNotices::isOnline, this);
        if (std::ranges::none_of(away, isBack))
            return std::nullopt;
        for (auto &[change, outcome] : report.items) {
            if (away.contains(change.device) && isBack(change.device) && !outcome.confirmed()
                && outcome.kind != Outcome::Kind::Locked)
                outcome.text = Text::tr("The device is back since %1.")
                                   .arg(QTime::currentTime().toString("HH:mm:ss"));
        }
        Notice notice = noticeOf(report);
        if (std::ranges::all_of(away, isBack))
            notice.level = Notice::Level::Info;
        return notice;
    }

    WindowController &m_controller;
    Seat &m_seat;
    /// The last operation that was confirmed there.
    QHash<ChannelId, quint64> m_lastConfirmed;
};

} // namespace

void tellOfResults(WindowController &controller)
{
    new ResultNotices(controller);
}

} // namespace rackpanel::ui
