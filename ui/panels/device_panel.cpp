#include "ui/panels/device_panel.h"

#include "ui/controller/mend_bar.h"
#include "ui/controller/presence_style.h"
#include "ui/grid/crosspoint_grid.h"
#include "ui/grid/grid_metrics.h"
#include "ui/panels/level_bar.h"
#include "ui/panels/panel_header.h"
#include "ui/relays/relay_board.h"
#include "ui/widgets/controls.h"

#include <QBoxLayout>
#include <QPainter>

namespace rackpanel::ui {
namespace {

QMargins panelMargins(Density density, bool folded)
{
    QMargins margins = density == Density::Compact ? QMargins(7, 1, 4, 4) : QMargins(10, 3, 8, 8);
    margins.setBottom(folded ? margins.top() : margins.bottom());
    return margins;
}

QWidget *usualBody(DeviceHandle &handle)
{
    if (handle.model().isSwitcher())
        return new CrosspointGrid(handle);
    return new RelayBoard(handle);
}

} // namespace

int DevicePanel::naturalWidth(Density density, const QFontMetrics &font)
{
    return density == Density::Compact ? std::clamp(30 * font.height(), 440, 490) : 610;
}

int DevicePanel::heightFor(const Model &model, QSize room, bool folded, Density density,
                           const QFontMetrics &font)
{
    const QMargins margins = panelMargins(density, folded);
    const int frame = margins.top() + PanelHeader::heightFor(density, font) + margins.bottom();
    if (folded)
        return frame;
    const QSize inside = room - QSize(margins.left() + margins.right(), frame);
    return frame
           + (model.isSwitcher() ? GridMetrics(model, inside, density, font).height
                                 : RelayBoard::heightFor(inside.width(), density, font));
}

DevicePanel::DevicePanel(WindowController &controller, const QString &id, const MakeBody &makeBody)
    : m_handle(controller, id),
      m_isKeys(makeBody),
      m_header(new PanelHeader(m_handle, !makeBody)),
      m_mend(new MendBar(controller)),
      m_levels(m_handle.config().followers.isEmpty() ? nullptr : new LevelBar(m_handle, !makeBody)),
      m_body(makeBody ? makeBody(m_handle) : usualBody(m_handle))
{
    setObjectName("panel:" + id);
    auto *column = new QVBoxLayout(this);
    column->setSizeConstraint(QLayout::SetNoConstraint);
    column->setSpacing(0);
    column->addWidget(m_header);
    column->addWidget(m_mend);
    if (m_levels)
        column->addWidget(m_levels);
    column->addWidget(m_body, 1);
    setFolded(false);
    connect(&controller, &WindowController::modeChanged, this, &DevicePanel::fit);
    const auto show = [this] {
        m_mend->setDevice(m_handle.id());
        setAccessibleName(
            tr("%1, %2").arg(m_handle.config().title(), styleOf(m_handle.state().presence).text));
    };
    connect(&m_handle, &DeviceHandle::changed, this, show);
    connect(&controller.seat(), &Seat::configChanged, this, show);
    show();
}

DevicePanel::~DevicePanel()
{
    // The children use m_handle, which would otherwise be destroyed before them.
    qDeleteAll(findChildren<QWidget *>(Qt::FindDirectChildrenOnly));
}

bool DevicePanel::isOutdated() const
{
    const WindowController &controller = m_handle.controller();
    return m_handle.isGone() || !controller.config().device(m_handle.id())
           || controller.config().device(m_handle.id())->followers.isEmpty()
                  != (m_levels == nullptr);
}

void DevicePanel::setFolded(bool folded)
{
    if (folded)
        dropFocusWithin(m_body);
    m_folded = folded;
    fit();
    m_header->setFolded(folded);
    m_body->setHidden(folded);
    if (m_levels)
        m_levels->setHidden(folded);
}

void DevicePanel::fit()
{
    const Density density = m_isKeys ? Density::Touch : m_handle.controller().panelDensity();
    layout()->setContentsMargins(panelMargins(density, m_folded));
    m_header->setFixedHeight(PanelHeader::heightFor(density, fontMetrics()));
}

void DevicePanel::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    QPainter painter(this);
    paintCard(painter, rect(), theme.surface, theme.line);
}

} // namespace rackpanel::ui
