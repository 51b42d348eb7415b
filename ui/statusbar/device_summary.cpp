#include "ui/statusbar/device_summary.h"

#include "core/base/text.h"
#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QHBoxLayout>
#include <QProgressBar>

namespace rackpanel::ui {

DeviceSummary::DeviceSummary(const WindowController &controller)
    : m_controller(controller),
      m_progress(new QProgressBar),
      m_holder(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide)),
      m_summary(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide))
{
    m_holder->setObjectName("holder");
    m_holder->setFont(scaled(font(), 0.85));
    m_summary->setObjectName("summary");
    m_progress->setAccessibleName(tr("Progress"));
    m_progress->setFormat(tr("%v of %m"));
    m_progress->setFixedHeight(fontMetrics().height());
    m_progress->hide();
    // A fixed width, so that the notice's buttons beside it never move.
    setFixedWidth(m_holder->fontMetrics().horizontalAdvance(tr("Held by rackpanel")) + 12);
    auto *column = createLayout<QVBoxLayout>(this, {0, 0, 6, 0}, 0);
    column->addWidget(m_progress);
    for (PlainLabel *label : {m_summary, m_holder}) {
        label->setAlignment(Qt::AlignRight);
        column->addWidget(label);
    }

    m_soon.setSingleShot(true);
    m_soon.callOnTimeout(this, &DeviceSummary::refresh);
    const Seat *seat = &controller.seat();
    connect(seat, &Seat::progressChanged, this, &DeviceSummary::refreshSoon);
    connect(seat, &Seat::presenceChanged, this, &DeviceSummary::refreshSoon);
    connect(seat, &Seat::devicesChanged, this, &DeviceSummary::refreshSoon);
    connect(seat, &Seat::contactChanged, this, &DeviceSummary::refreshSoon);
    refresh();
}

void DeviceSummary::refreshSoon()
{
    // A progress bar repaints synchronously, so batch the updates.
    if (!m_soon.isActive())
        m_soon.start(120);
}

void DeviceSummary::refresh()
{
    const Seat &seat = m_controller.seat();
    m_progress->setVisible(seat.progress().total > 1);
    if (seat.progress().total > 1) {
        m_progress->setMaximum(static_cast<int>(seat.progress().total));
        m_progress->setValue(static_cast<int>(seat.progress().ended));
    }
    m_summary->setVisible(seat.progress().total <= 1);
    m_holder->setToolTip(
        tr("%1 has the ports, and this window works through it.").arg(seat.contact().holder));
    m_holder->showText(seat.isConnected() && !seat.isHolder()
                           ? tr("Held by %1").arg(seat.contact().program)
                           : QString());
    const QHash<QString, DeviceState> &devices = seat.state().devices;
    const auto in = [&devices](Presence presence) {
        return std::ranges::count(devices, presence, &DeviceState::presence);
    };
    if (!seat.isConnected())
        m_summary->setText(tr("State unknown"));
    else if (devices.isEmpty())
        m_summary->setText({});
    else
        m_summary->setText(
            tr("%1 of %2 online").arg(num(in(Presence::Online)), num(devices.size())));
    m_summary->setColour(in(Presence::Offline) > 0 || !seat.isConnected() ? &Theme::failed
                                                                          : &Theme::muted);
}

} // namespace rackpanel::ui
