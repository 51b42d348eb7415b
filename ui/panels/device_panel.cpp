#include "ui/panels/device_panel.h"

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

constexpr QMargins panelMargins(10, 3, 8, 8);

QWidget *usualBody(DeviceHandle &handle)
{
    if (handle.model().isSwitcher())
        return new CrosspointGrid(handle);
    return new RelayBoard(handle);
}

} // namespace

int DevicePanel::heightFor(const Model &model, QSize room, bool folded, bool large,
                           const QFontMetrics &font)
{
    const int header = panelMargins.top() + PanelHeader::heightFor(font);
    if (folded)
        return header + panelMargins.top();
    const QSize inside =
        room - QSize(panelMargins.left() + panelMargins.right(), header + panelMargins.bottom());
    return header + panelMargins.bottom()
           + (model.isSwitcher() ? GridMetrics(model, inside, large, font).height
                                 : RelayBoard::heightFor(inside.width(), large, font));
}

DevicePanel::DevicePanel(WindowController &controller, const QString &id, const MakeBody &makeBody)
    : m_handle(controller, id),
      m_header(new PanelHeader(m_handle, !makeBody)),
      m_levels(m_handle.config().followers.isEmpty() ? nullptr : new LevelBar(m_handle, !makeBody)),
      m_body(makeBody ? makeBody(m_handle) : usualBody(m_handle))
{
    setObjectName("panel:" + id);
    auto *column = new QVBoxLayout(this);
    column->setSizeConstraint(QLayout::SetNoConstraint);
    column->setSpacing(0);
    column->addWidget(m_header);
    if (m_levels)
        column->addWidget(m_levels);
    column->addWidget(m_body, 1);
    setFolded(false);
    const auto name = [this] {
        setAccessibleName(
            tr("%1, %2").arg(m_handle.config().title(), styleOf(m_handle.state().presence).text));
    };
    connect(&m_handle, &DeviceHandle::changed, this, name);
    name();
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
    QMargins margins = panelMargins;
    margins.setBottom(folded ? margins.top() : margins.bottom());
    layout()->setContentsMargins(margins);
    m_header->setFolded(folded);
    m_body->setHidden(folded);
    if (m_levels)
        m_levels->setHidden(folded);
}

void DevicePanel::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    QPainter painter(this);
    paintCard(painter, rect(), theme.surface, theme.line);
}

} // namespace rackpanel::ui
