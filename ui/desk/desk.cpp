#include "ui/desk/desk.h"

#include "core/rack/recall.h"
#include "core/text.h"

namespace rackpanel::ui {

Desk::Desk(Rack &rack) : m_rack(rack), m_history(rack)
{
    connect(&rack, &Rack::finished, this, &Desk::onFinished);
    connect(&rack.activity(), &ActivityLog::added, this, [this](const Activity &activity) {
        if (activity.kind == Activity::Kind::Failure)
            emit noticed({.lines = {activity.by.isEmpty()
                                        ? activity.text
                                        : tr("%1 (asked by %2)").arg(activity.text, activity.by)}});
    });
    connect(&m_history, &History::leftAlone, this, [this](const QStringList &notes) {
        emit noticed({.level = Notice::Level::Info, .lines = notes});
    });
    connect(&rack.document(), &RackDocument::troubleChanged, this, &Desk::reportFile);
    connect(&rack, &Rack::configChanged, this, &Desk::reportFile);
    connect(&rack, &Rack::devicesChanged, this, [this] {
        QList<Change> staged = m_stage.take();
        staged.removeIf([this](const Change &change) { return !m_rack.device(change.device); });
        m_stage.add(staged);
    });
    QMetaObject::invokeMethod(this, &Desk::reportFile, Qt::QueuedConnection);
}

void Desk::setTakeMode(bool on)
{
    if (!on)
        m_stage.take();
    if (std::exchange(m_takeMode, on) != on)
        emit modeChanged();
}

void Desk::setMayEdit(bool may)
{
    if (std::exchange(m_mayEdit, may) == may)
        return;
    emit modeChanged();
    reportFile();
}

void Desk::setFilter(const QString &text)
{
    m_filter = text.trimmed();
    emit filterChanged();
}

bool Desk::isSought(const QString &text) const
{
    return !m_filter.isEmpty() && text.contains(m_filter, Qt::CaseInsensitive);
}

void Desk::request(const QList<Change> &changes, Request::Kind kind)
{
    const auto isLocked = [this](const Change &change) {
        const DeviceConfig *device = config().device(change.device);
        return device && !m_rack.locks().obstacle(*device, change.number).isEmpty();
    };
    // The rack refuses a direct change to what is locked, and says why; Take would be too late.
    if (m_takeMode && !(kind == Request::Kind::Direct && std::ranges::any_of(changes, isLocked)))
        m_stage.add(changes);
    else
        m_rack.submit({.changes = changes, .kind = kind, .by = who()});
}

bool Desk::recall(const Preset &preset)
{
    const Result<Request> request = recallRequest(preset, config(), who());
    if (!check(request))
        return false;
    emit noticed({.level = Notice::Level::Info, .lines = preset.warnings});
    if (m_takeMode)
        m_stage.add(request->changes);
    else
        m_rack.submit(*request);
    return true;
}

void Desk::take()
{
    if (m_stage.changes().isEmpty())
        return;
    emit noticed({});
    m_rack.submit(
        {.changes = m_stage.take(), .kind = Request::Kind::Bulk, .by = who(), .title = tr("Take")});
}

bool Desk::setLabel(const QString &device, LabelKind kind, int number, const QString &text)
{
    return check(m_rack.document().editDevice(
        device, [&](DeviceConfig &config) { config.setLabel(kind, number, text); }));
}

void Desk::setLocked(const QString &device, int number, bool locked)
{
    if (!check(m_rack.locks().setLocked(device, {number}, locked, who())))
        return;
    if (locked)
        inform(tr("A lock stops every change made through Rackpanel. It cannot stop the device's "
                  "own buttons or a running timer."));
    else
        emit noticed({});
}

void Desk::onFinished(const Report &report)
{
    const Request &request = report.request;
    Notice notice{.lines = report.remarks(config())};
    if (notice.lines.isEmpty())
        return;
    const qsizetype confirmed = report.count(Outcome::Kind::Confirmed);
    if (confirmed == report.items.size())
        notice.level = Notice::Level::Info;
    else if (!request.title.isEmpty())
        notice.lines.prepend(tr("%1: %2 of %3 confirmed.")
                                 .arg(request.title, num(confirmed), num(report.items.size())));
    else if (request.by != who())
        notice.lines.prepend(tr("Asked by %1:").arg(request.by));
    if (const QList<Change> failed = report.failed();
        !failed.isEmpty() && !request.title.isEmpty()) {
        notice.verb = tr("Retry Failed");
        notice.act = [this, failed] {
            if (m_takeMode)
                m_stage.add(failed);
            else
                m_rack.submit({.changes = failed,
                               .kind = Request::Kind::Bulk,
                               .by = who(),
                               .title = tr("Retry")});
        };
    }
    emit noticed(notice);
}

void Desk::reportFile()
{
    if (std::exchange(m_warnings, config().warnings) != config().warnings)
        emit noticed(
            {.topic = Notice::Topic::Warnings, .level = Notice::Level::Info, .lines = m_warnings});
    Notice notice{.topic = Notice::Topic::RackFile};
    if (const QString &trouble = m_rack.document().trouble(); !trouble.isEmpty())
        notice.lines = {tr("The rack file was changed outside and cannot be read. The rack goes on "
                           "as it was, and edits wait until the file is mended."),
                        trouble};
    if (m_mayEdit) {
        notice.verb = tr("Restore the Rack Shown");
        notice.act = [this] {
            if (const Result<QString> kept = m_rack.document().replaceUnreadable(); check(kept))
                emit noticed({.level = Notice::Level::Info,
                              .lines = {tr("The unreadable file is kept as %1.").arg(*kept)}});
        };
    }
    emit noticed(notice);
}

} // namespace rackpanel::ui
