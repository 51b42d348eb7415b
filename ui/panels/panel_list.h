#pragma once

#include <QScrollArea>

class QVBoxLayout;

namespace rackpanel::ui {

class Desk;
class PlainLabel;

/// The panels, one below the other. Each is built when it first comes into view, so a rack of
/// hundreds opens as fast as a rack of five.
class PanelList : public QScrollArea
{
    Q_OBJECT

public:
    explicit PanelList(Desk &desk);

    void showOnly(const QStringList &ids);
    /// The panels that exist so far, from the top.
    QList<QWidget *> panels() const;

signals:
    void panelBuilt();

private:
    class Place;

    void rebuild();

    Desk &m_desk;
    QVBoxLayout *m_column;
    PlainLabel *m_nothing;
    QList<Place *> m_places;
};

} // namespace rackpanel::ui
