#pragma once

#include "ui/controller/device_handle.h"

#include <QWidget>

class QBoxLayout;
class QToolButton;

namespace rackpanel::ui {

class PlainLabel;

/// The top line of a panel: the device's name, its state or trouble, and its own buttons. Its
/// height and the places of those buttons depend on nothing that the device does.
class PanelHeader : public QWidget
{
    Q_OBJECT

public:
    static int heightFor(Density density, const QFontMetrics &font)
    {
        return 2 * font.height() + byDensity(density, -1, 6, 6);
    }

    PanelHeader(DeviceHandle &handle, bool foldable);

    /// When folded, the header also summarises the routes or the relays that are on.
    void setFolded(bool folded);

signals:
    void foldAsked();
    /// Lets the panel's owner add items to the device menu.
    void fillingMenu(QMenu &menu);
    /// The header was dragged with the mouse, and released at this position.
    void dropped(QPoint globalPosition);

protected:
    void paintEvent(QPaintEvent *event) override;
    void mousePressEvent(QMouseEvent *event) override;
    void mouseMoveEvent(QMouseEvent *event) override;
    void mouseReleaseEvent(QMouseEvent *event) override;

private:
    void addCardButtons(QBoxLayout &row);
    void switchAll(bool on);
    void refresh();
    QString modelText() const;
    QString summary() const;

    DeviceHandle &m_handle;
    QToolButton *m_fold;
    PlainLabel *m_title;
    PlainLabel *m_facts;
    PlainLabel *m_trouble;
    PlainLabel *m_state;
    QToolButton *m_reconnect;
    QList<QWidget *> m_editing;
    QList<QWidget *> m_switching;
    QPoint m_pressedAt;
    bool m_dragging = false;
    bool m_folded = false;
};

} // namespace rackpanel::ui
