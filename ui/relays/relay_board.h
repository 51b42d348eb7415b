#pragma once

#include "ui/style/density.h"

#include <QWidget>

class QGridLayout;

namespace rackpanel::ui {

class DeviceHandle;
class RelayTile;

/// A card's relays, in as many columns as fit.
class RelayBoard : public QWidget
{
    Q_OBJECT

public:
    static int heightFor(int width, Density density, const QFontMetrics &font);

    /// Its buttons are large in operator mode, or with `alwaysLarge`.
    explicit RelayBoard(DeviceHandle &handle, bool alwaysLarge = false);

protected:
    void resizeEvent(QResizeEvent *event) override;

private:
    void arrange();

    DeviceHandle &m_handle;
    bool m_alwaysLarge;
    QGridLayout *m_grid;
    QList<RelayTile *> m_tiles;
    int m_columns = 0;
};

} // namespace rackpanel::ui
