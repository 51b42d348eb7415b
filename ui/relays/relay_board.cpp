#include "ui/relays/relay_board.h"

#include "ui/controller/label_editor.h"
#include "ui/relays/relay_tile.h"
#include "ui/widgets/controls.h"

#include <QGridLayout>

namespace rackpanel::ui {
namespace {

int tileGap(Density density)
{
    return byDensity(density, 3, 6, 6);
}

int tileColumns(int width, Density density, const QFontMetrics &font)
{
    const int least = density == Density::Compact ? 104 : 9 * font.height();
    const int fitting = (width + tileGap(density)) / (least + tileGap(density));
    return fitting >= 10 ? 8 : fitting >= 4 ? 4 : 2;
}

} // namespace

int RelayBoard::heightFor(int width, Density density, const QFontMetrics &font)
{
    const int rows = k8090::relayCount / tileColumns(width, density, font);
    return rows * (RelayTile::heightFor(density, font) + tileGap(density)) - tileGap(density);
}

RelayBoard::RelayBoard(DeviceHandle &handle, bool alwaysLarge)
    : m_handle(handle), m_alwaysLarge(alwaysLarge), m_grid(createLayout<QGridLayout>(this, {}))
{
    m_grid->setSizeConstraint(QLayout::SetNoConstraint);
    const auto labelPlace = [this](LabelKind, int relay) {
        const QRect tile = m_tiles.at(relay - 1)->geometry();
        return QRect(tile.x(), tile.y() + 2, tile.width(), fontMetrics().height() + 10);
    };
    for (int relay = 1; relay <= handle.model().relays; ++relay) {
        m_tiles << new RelayTile(handle, relay,
                                 alwaysLarge ? RelayTile::Form::LargeTile : RelayTile::Form::Tile);
        connect(m_tiles.last(), &RelayTile::renameAsked, this, [this, &handle, relay, labelPlace] {
            LabelEditor::open(this, handle, LabelKind::Relay, relay, labelPlace);
        });
    }
    connect(&handle.controller(), &WindowController::modeChanged, this, &RelayBoard::arrange);
    arrange();
}

void RelayBoard::resizeEvent(QResizeEvent *)
{
    arrange();
}

void RelayBoard::arrange()
{
    const Density density = m_alwaysLarge ? Density::Touch : m_handle.controller().panelDensity();
    const int columns =
        std::min(tileColumns(width(), density, fontMetrics()), m_alwaysLarge ? 4 : 8);
    m_grid->setSpacing(tileGap(density));
    if (std::exchange(m_columns, columns) == columns)
        return;
    for (int index = 0; index < m_tiles.size(); ++index) {
        m_grid->removeWidget(m_tiles[index]);
        m_grid->addWidget(m_tiles[index], index / columns, index % columns);
        m_grid->setColumnStretch(index, index < columns ? 1 : 0);
    }
    m_grid->activate();
}

} // namespace rackpanel::ui
