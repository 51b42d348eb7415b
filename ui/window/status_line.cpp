#include "ui/window/status_line.h"

#include "core/rack/rack.h"
#include "core/text.h"
#include "ui/widgets/plain_text.h"

#include <QHBoxLayout>
#include <QProgressBar>
#include <QTimer>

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

    // Most requests are over before a bar could be read.
    auto *slow = new QTimer(this);
    slow->setSingleShot(true);
    connect(slow, &QTimer::timeout, m_progress, &QWidget::show);
    connect(&rack, &Rack::progress, this, [this, slow](quint64, qsizetype ended, qsizetype total) {
        if (total == 1)
            return;
        m_progress->setRange(0, static_cast<int>(total));
        m_progress->setValue(static_cast<int>(ended));
        if (!slow->isActive())
            slow->start(150);
    });
    connect(&rack, &Rack::idle, this, [this, slow] {
        slow->stop();
        m_progress->hide();
    });

    auto *recount = new QTimer(this);
    recount->setSingleShot(true);
    connect(recount, &QTimer::timeout, this, &StatusLine::count);
    connect(&rack, &Rack::deviceStateChanged, recount, qOverload<>(&QTimer::start));
    connect(&rack, &Rack::devicesChanged, recount, qOverload<>(&QTimer::start));
    count();
}

void StatusLine::count()
{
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
