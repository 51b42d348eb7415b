#include "ui/window/status_line.h"

#include "core/rack/rack.h"
#include "core/text.h"
#include "ui/widgets/plain_text.h"

#include <QHBoxLayout>
#include <QProgressBar>

namespace rackpanel::ui {

StatusLine::StatusLine(Rack &rack)
    : m_rack(rack),
      m_progress(new QProgressBar),
      m_summary(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide))
{
    m_summary->setObjectName("summary");
    m_progress->setAccessibleName(tr("Progress"));
    m_progress->setFormat(tr("%v of %m"));
    m_progress->setFixedSize(180, fontMetrics().height());
    m_progress->hide();
    auto *row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 4, 0);
    row->addWidget(m_progress);
    row->addWidget(m_summary);

    m_soon.setSingleShot(true);
    m_soon.callOnTimeout(this, &StatusLine::refresh);
    connect(&rack, &Rack::progress, this, [this](quint64, qsizetype ended, qsizetype total) {
        m_ended = static_cast<int>(ended);
        m_total = static_cast<int>(total);
        refreshSoon();
    });
    connect(&rack, &Rack::idle, this, [this] {
        m_total = 0;
        refreshSoon();
    });
    connect(&rack.activity(), &ActivityLog::added, this, [this](const Activity &activity) {
        if (activity.isTrouble())
            return;
        m_news =
            activity.by.isEmpty() ? activity.text : tr("%1  [%2]").arg(activity.text, activity.by);
        refreshSoon();
    });
    connect(&rack, &Rack::deviceStateChanged, this, &StatusLine::refreshSoon);
    connect(&rack, &Rack::devicesChanged, this, &StatusLine::refreshSoon);
    refresh();
}

void StatusLine::refreshSoon()
{
    // Progress bars and status bars paint at once, which would hold up the line that called.
    if (!m_soon.isActive())
        m_soon.start(120);
}

void StatusLine::refresh()
{
    if (!m_news.isEmpty())
        emit news(printable(std::exchange(m_news, {})));
    m_progress->setVisible(m_total > 1);
    if (m_total > 1) {
        m_progress->setMaximum(m_total);
        m_progress->setValue(m_ended);
    }
    const QList<const DeviceConfig *> devices = m_rack.config().devices();
    const auto in = [&](Device::State state) {
        return std::ranges::count(devices, state, [this](const DeviceConfig *device) {
            return m_rack.device(device->id)->state();
        });
    };
    m_summary->setText(
        devices.isEmpty()
            ? QString()
            : tr("%1 of %2 online").arg(num(in(Device::State::Online)), num(devices.size())));
    m_summary->setColour(in(Device::State::Offline) > 0 ? &Theme::failed : &Theme::muted);
}

} // namespace rackpanel::ui
