#pragma once

#include "ui/controller/device_handle.h"

#include <QWidget>

class QHBoxLayout;
class QToolButton;

namespace rackpanel::ui {

class PlainLabel;

/// Buttons that choose which of a leader's levels a click switches, and a note on differences.
class LevelBar : public QWidget
{
    Q_OBJECT

public:
    static int heightFor(const QFontMetrics &font) { return 2 * font.height() + 6; }

    LevelBar(DeviceHandle &handle, bool opens);

signals:
    /// The user wants the followers' own panels shown or hidden.
    void openAsked(bool opened);

protected:
    void resizeEvent(QResizeEvent *) override { refresh(); }

private:
    void listLevels();
    /// Chooses only that level, or with Ctrl or Shift adds or drops it.
    void choose(const QString &level);
    void refresh();
    /// The routes that give each follower what its leader has confirmed.
    QList<Change> alignment() const;

    DeviceHandle &m_handle;
    QStringList m_levels;
    QList<QToolButton *> m_buttons;
    QHBoxLayout *m_buttonRow;
    PlainLabel *m_note;
    QToolButton *m_all;
    QToolButton *m_align;
    QToolButton *m_open;
};

} // namespace rackpanel::ui
