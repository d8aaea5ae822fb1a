// Which view the address asks for, and what the fields redraw.
(() => {
  const title = document.title;
  let listed, place;

  function route(first) {
    // An address without = names a section of the list view, and the browser goes there.
    const { lacking = [], surplus = [] } = location.hash.includes("=") || !location.hash ? address.read() : {};
    if (location.hash && !location.hash.includes("=")) Object.assign(address.state, { profile: null, beside: false });
    if (location.hash && !location.hash.includes("=") && !element(location.hash.slice(1))) lacking.push(location.hash);
    tell(
      "address-problem",
      lacking.length > 0 && `This page does not know ${lacking.map((text) => `“${text}”`).join(" or ")} from its address, and leaves that out. `,
      surplus.length > 0 && `It sets ${data.most_picked} side by side and plots ${MOST_LINES} at most, so it leaves out ${surplus.join("; ")}.`,
    );
    const { profile, beside, picked } = address.state;
    const away = profile !== null || beside;
    if (away && !element("list").hidden) place = { top: scrollY, focus: document.activeElement };
    element("list").hidden = element("sections").hidden = away;
    const content = profile !== null ? drawProfile(profile) : beside ? drawSideBySide(picked) : [];
    tell("view", ...content.flat(2));
    document.title = away ? `${profile ?? "Side by side"} – ${title}` : title;
    if (away) {
      scrollTo(0, 0);
      if (!first) element("view").querySelector("h2").focus({ preventScroll: true });
      return;
    }
    if (listed === fieldsOnly()) shortlist.drawPicked();
    else drawList();
    if (place && location.hash.includes("=")) {
      scrollTo(0, place.top);
      (place.focus.isConnected ? place.focus : element("search")).focus({ preventScroll: true });
    }
    place = undefined;
  }

  const fieldsOnly = () => address.to({ picked: [], profile: null, beside: false });

  function drawList() {
    const further = element("further");
    if ([...further.querySelectorAll("input, select")].some((field) => field.value)) further.open = true;
    shortlist.choose();
    drawCalculator();
    drawHistory();
    listed = fieldsOnly();
  }

  for (const [id, draw] of [["ranking", () => [shortlist.choose(), drawCalculator()]], ["calculator", drawCalculator], ["history", drawHistory]]) {
    element(id)?.addEventListener("input", ({ target }) => {
      if (!target.name) return;
      address.write();
      draw();
      listed = fieldsOnly();
    });
  }
  // Going to a section must not wipe the question from the address.
  addEventListener("click", (event) => {
    if (!event.target.matches("a[href^='#']:not([href*='='])")) return;
    const section = element(event.target.hash.slice(1));
    event.preventDefault();
    section.tabIndex = -1;
    section.focus({ preventScroll: true });
    section.scrollIntoView();
  });
  addEventListener("beforeprint", () => element("view").querySelector("#contests .all")?.click());
  addEventListener("hashchange", () => route(false));
  route(true);
})();
